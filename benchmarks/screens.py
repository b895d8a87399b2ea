"""The main pages and PDFs of the sample province: visible English words and size, against their goals."""

import io
import re
from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

from playwright.sync_api import Page, sync_playwright
from pypdf import PageObject, PdfReader

from benchmarks.app import App, running_app
from tests.browser.chromium import launch_options
from tests.browser.signing_in import post_sign_in

DESKTOP, PHONE = {"width": 1280, "height": 800}, {"width": 360, "height": 740}
ADD_PHOTOS = """
import io
from screening.buildings.models import Building
from screening.buildings.surveys.photos import add_photo
from tests.cast import jpeg
for building in Building.objects.filter(risk_level="high", source="field"):
    add_photo(building.survey, io.BytesIO(jpeg()), tag="front")
"""
SCHOOLS = "reference,name,district,storeys\nS1,North,Mae Sai,2\nS2,South,Mae Sai,many\n"
# Text that shows without unfolding anything. A closed list of choices shows only the chosen one.
VISIBLE_TEXT = """() => {
  const main = document.querySelector("main"), texts = [];
  for (const walk = document.createTreeWalker(main, NodeFilter.SHOW_TEXT); walk.nextNode(); ) {
    const parent = walk.currentNode.parentElement, option = parent.closest("option");
    const shows = (option?.selected ?? true) && (option?.closest("select") ?? parent).checkVisibility();
    if (shows && !parent.closest(".visually-hidden")) texts.push(walk.currentNode.data);
  }
  return texts.join(" ");
}"""
TOP_AND_BOTTOM = "(element) => ['top', 'bottom'].map((side) => element.getBoundingClientRect()[side])"
LINE_PX, FOOTER_PT = 50, 54


class Row(NamedTuple):
    name: str
    measured: str
    baseline: str  # release 0.1.0, as stated when the goals were set; it is not measured here
    goal: str
    met: bool


def count_words(text: str) -> int:
    return sum(bool(re.search(r"\w", word)) for word in text.split())


def open_page(page: Page, path: str, window: dict[str, int] = DESKTOP, ready: str = "main") -> None:
    page.set_viewport_size({"width": window["width"], "height": window["height"]})
    page.goto(path)
    page.wait_for_selector(ready)
    page.wait_for_load_state("networkidle")


def words(page: Page) -> int:
    return count_words(page.evaluate(VISIBLE_TEXT))


def height(page: Page) -> int:
    return int(page.evaluate("document.documentElement.scrollHeight"))


def size(page: Page) -> str:
    return f"{words(page):,} words, {height(page):,} px"


def filled_share(sheet: PageObject) -> float:
    """How far down the page its text reaches, above the footer."""
    heights: list[float] = []
    sheet.extract_text(
        visitor_text=lambda text, page, at, *_: text.strip() and heights.append(at[5] * page[3] + page[5])
    )
    return 1 - min(each for each in heights if each > FOOTER_PT) / float(sheet.mediabox.height)


def pages(page: Page, building: str) -> Iterator[Row]:
    for name, window in (("Map", DESKTOP), ("Map, phone", PHONE)):
        open_page(page, "/map/", window, "#map.leaflet-container")
        top, bottom = page.locator("#map").evaluate(TOP_AND_BOTTOM)
        fills = top < window["height"] / 3 and bottom - top > window["height"] / 2
        measured = f"{size(page)}; the map from {top:.0f} to {bottom:.0f} px"
        yield Row(name, measured, "starts half-way down", "in the top third, over half the window", fills)

    open_page(page, building)
    yield Row("Building", size(page), "3,650 words, 11,000 px", "300 words", words(page) <= 300)

    open_page(page, "/dashboard/ranking/")
    rows = [row.evaluate(TOP_AND_BOTTOM) for row in page.locator("main tbody tr").all()]
    single = sum(bottom - top < LINE_PX for top, bottom in rows)
    measured = f"{size(page)}; {single} of {len(rows)} rows on one line"
    yield Row("Ranking", measured, "2,600 words", "one line a building", single == len(rows) > 0)

    open_page(page, "/field/", PHONE, "#survey input >> visible=true")
    short = height(page) <= 2 * PHONE["height"]
    yield Row("Survey form, first step", size(page), "900 words, ten screens", "two phone screens", short)

    open_page(page, "/imports/")
    page.set_input_files("[name=file]", {"name": "a.csv", "mimeType": "text/csv", "buffer": SCHOOLS.encode()})
    with page.expect_navigation():
        page.locator("main .btn-primary").first.click()
    buttons = page.locator("main .btn-primary >> visible=true").count()
    measured = f"{size(page)}; main buttons: {buttons}"
    yield Row("Import preview", measured, "Save and Import far apart", "one button", buttons == 1)


def papers(app: App, page: Page, building: str) -> Iterator[Row]:
    open_page(page, building)
    address = page.get_by_role("link", name="Download PDF").get_attribute("href") or ""
    sheets = PdfReader(io.BytesIO(page.request.get(address).body())).pages
    share, photos = filled_share(sheets[0]), len(sheets[0].images)
    measured = (
        f"{len(sheets)} pages; the first has {count_words(sheets[0].extract_text())} words, {share:.0%} full"
    )
    full = share >= 0.75 and photos > 0
    yield Row("Building PDF", measured, "7 pages, the first half empty", "75% full, with the photo", full)

    area = app.folder / "area.pdf"
    app.manage("area_report", "--province", "Chiang Rai", "--language", "en", str(area))
    texts = [sheet.extract_text() for sheet in PdfReader(area).pages]
    brief = next(number for number, text in enumerate(texts) if "Appendix" in text.splitlines())
    measured = f"{len(texts)} pages; a brief of {brief}, with {count_words(' '.join(texts[:brief]))} words"
    yield Row("Area report", measured, "23 pages", "a two-page brief", brief <= 2)


def run() -> str:
    with running_app() as app, sync_playwright() as playwright:
        app.add_user("admin")
        app.manage("samples", "--language", "en")
        app.manage("shell", "-c", ADD_PHOTOS)
        browser = playwright.chromium.launch(**launch_options())
        context = browser.new_context(base_url=app.site, locale="en-GB", service_workers="block")
        context.set_default_timeout(180_000)
        post_sign_in(context, "admin", app.password)
        page = context.new_page()
        page.goto("/dashboard/ranking/")
        building = page.locator("main tbody th a").first.get_attribute("href") or ""
        rows = []
        for row in chain(pages(page, building), papers(app, page, building)):
            rows.append(row)
            print(f"{row.name}: {row.measured}")
            print(f"  0.1.0, as stated: {row.baseline}. Goal: {row.goal}. {'Met' if row.met else 'MISSED'}")
    return f"screens: {sum(row.met for row in rows)} of {len(rows)} goals met"
