"""What an inspector does on the phone, in either language."""

import io
import subprocess
from dataclasses import dataclass

import zxingcpp
from PIL import Image
from playwright.sync_api import expect
from pypdf import PdfReader

from tests.browser import form

DANGERS = ("collapse", "leaning", "structure", "falling", "ground", "other")


def open_home(page):
    page.goto("/field/inspections/")
    page.wait_for_selector("#work-summary:not(:empty)")
    return page


def ready_for_offline(page):
    """Open the home screen with a signal, and wait until the phone has the app and its cards."""
    open_home(page).wait_for_selector("#inspect-another")
    page.wait_for_selector("#offline-state[data-state=ready]", timeout=2 * form.PATIENCE_MS)
    return page


def card(page, name, shelf="cards"):
    """`shelf` is cards, drafts, outbox, refused or inspected."""
    return page.locator(f"#{shelf} .work-card").filter(has=page.locator("h3", has_text=name))


def start(page, name):
    """From the home screen, the form of an assigned building."""
    card(page, name).locator("a[href*='?case=']").click()
    page.wait_for_selector("#questions")


def start_new(page, name, fix=form.CHIANG_RAI):
    page.click("#inspect-another")
    page.fill("[name=name]", name)
    form.use_gps(page, fix)


def start_again(page, name):
    """From the home screen, a building that this phone has inspected."""
    page.locator(".work-card", has_text=name).locator("a[href*='?again=']").click()
    page.wait_for_selector("#questions")


def rate(page, went_inside=True, **ratings):
    """Dangers that are not given are rated "minor"."""
    for danger in DANGERS:
        page.check(f"[name={danger}][value={ratings.get(danger, 'minor')}]")
    page.check(f"[name=went_inside][value={str(went_inside).lower()}]")


def choose(page, notice=None, common=(), **texts):
    """`common` are places in the list of restrictions; `texts` are reason, restrictions, note or licence."""
    if notice:
        page.check(f"[name=notice][value={notice}]")
    for place in common:
        page.locator("#common-restrictions input").nth(place).check()
    for name, text in texts.items():
        form.reveal(page.locator(f"[name={name}]")).fill(text)


def finish(page):
    """Returns the notice on the screen."""
    page.click("#finish")
    sheet = page.locator("#sheet[data-ready]")
    sheet.wait_for()
    return sheet


def go_home(page):
    page.click("#to-inspections")
    page.wait_for_selector("#work-summary:not(:empty)")


def all_sent(page):
    expect(page.locator("#save-outbox")).to_be_hidden(timeout=form.PATIENCE_MS)


@dataclass
class Printed:
    pdf: bytes
    text: str
    address: str  # what its QR code says


def printed(page):
    """Print the notice on the screen, which must fill one A4 page, and scan it in black and white."""
    expect(page.locator("#print")).to_be_visible()
    pdf = page.pdf(prefer_css_page_size=True)
    (sheet,) = PdfReader(io.BytesIO(pdf)).pages
    assert (round(sheet.mediabox.width / 72 * 25.4), round(sheet.mediabox.height / 72 * 25.4)) == (210, 297)
    picture = subprocess.run(["pdftoppm", "-mono", "-r", "100"], input=pdf, capture_output=True, check=True)
    (code,) = zxingcpp.read_barcodes(Image.open(io.BytesIO(picture.stdout)).convert("L"))
    return Printed(pdf, " ".join(sheet.extract_text().split()), code.text)
