"""The survey form on a phone: bytes of the first load, time of a repeat visit, words and taps."""

import json
from statistics import median
from urllib.parse import urlsplit
from urllib.request import ProxyHandler, Request, build_opener

from playwright.sync_api import Browser, BrowserContext, Page, sync_playwright

from benchmarks.app import App, running_app
from benchmarks.quick_survey import CHIANG_RAI, count_taps, measure_steps
from tests.browser.chromium import PHONE, launch_options
from tests.browser.signing_in import post_sign_in

CPU_SLOWDOWN = 4
VISITS, SETTLE_MS = 11, 2000
FORM_READY, WORK_READY = "#steps", "#new-survey"
# The time from the start of navigation until the frame that first holds the element has been painted.
WATCH_FOR = """
window.usable = new Promise((resolve) => new MutationObserver((_, observer) => {
  if (!document.querySelector(SELECTORS[location.pathname] ?? "body")) return;
  observer.disconnect();
  requestAnimationFrame(() => setTimeout(() => resolve(performance.now())));
}).observe(document, { childList: true, subtree: true }));
"""
ASSIGN_A_CASE = """
from django.utils import timezone
from screening.accounts.models import User
from screening.buildings.models import Response
user, now = User.objects.get(username="surveyor"), timezone.now()
response = Response.objects.create(organisation=user.organisation, name="A", authority="B", struck_at=now)
response.cases.create(name="Market", inspector=user, waiting_since=now)
"""


def signed_in_phone(
    browser: Browser, app: App, service_workers: str = "allow", locale: str = "th-TH"
) -> BrowserContext:
    """Signs in without loading a page, so that the phone's cache is still empty."""
    phone = browser.new_context(
        base_url=app.site,
        locale=locale,
        service_workers=service_workers,
        permissions=["geolocation"],
        geolocation=CHIANG_RAI,
        **PHONE,
    )
    post_sign_in(phone, "surveyor", app.password)
    return phone


def first_load_kb(phone: BrowserContext) -> float:
    """The home screen and then the form, headers included, as Chromium received them."""
    page, urls, sizes = phone.new_page(), {}, {}
    network = phone.new_cdp_session(page)
    network.send("Network.enable")
    network.on(
        "Network.responseReceived", lambda got: urls.update({got["requestId"]: got["response"]["url"]})
    )
    network.on(
        "Network.loadingFinished", lambda got: sizes.update({got["requestId"]: got["encodedDataLength"]})
    )
    for path, ready in (("/field/work/", WORK_READY), ("/field/", FORM_READY)):
        page.goto(path)
        page.wait_for_selector(ready)
        page.wait_for_load_state("networkidle")
    return sum(size for request, size in sizes.items() if not is_font(urls[request])) / 1000


def precached_kb(phone: BrowserContext, app: App) -> dict[str, float]:
    """The gzipped body of the worker and of everything that it keeps, by path."""
    cookies = "; ".join(f"{cookie['name']}={cookie['value']}" for cookie in phone.cookies())
    worker = "/field/service-worker.js"
    first_line = phone.request.get(worker).text().partition("\n")[0]
    release = json.loads(first_line.removeprefix("const RELEASE = ").removesuffix(";"))
    sizes = {}
    for path in (worker, *release["files"]):
        request = Request(app.site + path, headers={"Accept-Encoding": "gzip", "Cookie": cookies})
        with build_opener(ProxyHandler({})).open(request) as response:
            sizes[path] = len(response.read()) / 1000
    return sizes


def is_font(url: str) -> bool:
    return urlsplit(url).path.startswith("/static/fonts/")


def repeat_visits_ms(page: Page) -> dict[str, list[float]]:
    page.add_init_script(
        f"const SELECTORS = {json.dumps({'/field/': FORM_READY, '/field/work/': WORK_READY})};{WATCH_FOR}"
    )
    processor = page.context.new_cdp_session(page)
    targets = {"blank page": "data:text/html,<p>blank", "home screen": "/field/work/", "form": "/field/"}
    times: dict[str, list[float]] = {name: [] for name in targets}
    processor.send("Emulation.setCPUThrottlingRate", {"rate": CPU_SLOWDOWN})
    for name, url in targets.items():
        for _ in range(VISITS):
            page.goto(url)
            times[name].append(page.evaluate("window.usable"))
            # Or this visit's pictures and update check would be timed as part of the next.
            page.wait_for_timeout(SETTLE_MS)
    processor.send("Emulation.setCPUThrottlingRate", {"rate": 1})
    return times


def count_inspection_taps(page: Page, app: App) -> int:
    """From the inspector's home screen to printing a yellow notice with one common restriction."""
    app.manage("shell", "-c", ASSIGN_A_CASE)
    rated = dict.fromkeys(("collapse", "leaning", "structure", "ground", "other"), "minor")
    answers = rated | {"falling": "moderate", "went_inside": "true"}
    choices = [f"[name={name}][value={value}]" for name, value in answers.items()]
    taps = ["#cards .btn-primary", *choices, "#common-restrictions label", "#finish", "#print"]
    page.goto("/field/inspections/")
    for selector in taps:
        page.tap(selector)
    return len(taps)


def run() -> str:
    with running_app() as app, sync_playwright() as playwright:
        app.add_user("surveyor")
        browser = playwright.chromium.launch(**launch_options())
        print(f"Chromium {browser.version}, a phone's screen, in Thai")

        with signed_in_phone(browser, app, service_workers="block") as phone:
            first = first_load_kb(phone)
            kept = precached_kb(phone, app)
        fonts = sum(size for path, size in kept.items() if is_font(path))
        everything = sum(kept.values()) - fonts
        print(f"First load of home screen and form, without fonts: {first:.0f} kB (target 300)")
        print(f"All {len(kept)} offline files, both languages: {everything:.0f} kB + {fonts:.0f} kB of fonts")

        page = signed_in_phone(browser, app).new_page()
        page.goto("/field/work/")
        page.wait_for_selector("#offline-state[data-state=ready]", timeout=120_000)
        times = repeat_visits_ms(page)
        print(f"Repeat visit until usable, CPU {CPU_SLOWDOWN}x slower, median of {VISITS} (target 1 s):")
        for name, each in times.items():
            print(f"  {name}: {median(each):.0f} ms ({min(each):.0f} to {max(each):.0f})")

        with signed_in_phone(browser, app, service_workers="block", locale="en-GB") as phone:
            steps = measure_steps(phone.new_page())
        words = sum(count for count, _ in steps.values())
        print(f"English words on the blank form's steps: {words} (0.1.0: about 900, on one page)")
        for title, (count, height) in steps.items():
            print(f"  {title}: {count} words, {height} px")

        taps = count_taps(page)
        print("Taps from the home screen to a scored survey, besides typing the name (target 20; 0.1.0: 25):")
        print("  " + ", ".join(f"{step} {count}" for step, count in taps.items()))
        print(
            f"Taps from an inspector's card to printing a yellow notice: {count_inspection_taps(page, app)}"
        )
    return (
        f"field: {first:.0f} kB first load ({everything:.0f} kB with all offline files), "
        f"{median(times['form']):.0f} ms repeat visit, {words} words, {taps.total()} taps"
    )
