"""What a surveyor does on the survey form, in either language."""

import re
from contextlib import suppress

from playwright.sync_api import Error, expect

from tests.browser.signing_in import post_sign_in
from tests.cast import PASSWORD

PATIENCE_MS = 30_000  # for what takes many requests
NO_SMOOTH_SCROLLING = {"reduced_motion": "reduce"}  # each tap would wait for it to end
FINDING_GROUPS = ("elevation", "plan", "condition", "site")
CHIANG_RAI = {"latitude": 19.912, "longitude": 99.826, "accuracy": 5}
PLAIN_SCHOOL = {
    "name": "อาคารเรียน 1",
    "province": "57",
    "district": "5701",
    "use": "school",
    "occupants": "280",
    "storeys": "2",
    "year_built": "2533",
    "building_type": "C3",
}
CONTROLS = "input, select, textarea"
# What must be tapped next to bring an element into view: its step's tab, or the outermost closed fold.
COVERED_BY = """(element) => {
    if (element.matches("#send[hidden]")) return "[data-step]:last-child";
    const step = element.closest(".step[hidden]");
    if (step) return `[data-step=${step.id.replace("step-", "")}]`;
    return element.closest("details:not([open])") && "fold";
}"""
KIND_OF = """(field) => ["[type=radio]", "select", "input, textarea"]
    .map((kind) => field.querySelector(kind)).find(Boolean).type"""


def sign_in_unseen(context, user):
    post_sign_in(context, user.username, PASSWORD)


def phone_of(open_page, user, service_workers="block", **options):
    """A blank, signed-in page. Installing the app fetches over 100 files, so it is off by default."""
    page = open_page(service_workers=service_workers, **NO_SMOOTH_SCROLLING, **options)
    sign_in_unseen(page.context, user)
    return page


def sign_in(page, user):
    """Through the page, as a person does."""
    page.goto("/accounts/sign-in/")
    page.fill("[name=username]", user.username)
    page.fill("[name=password]", PASSWORD)
    with page.expect_navigation():
        page.press("[name=password]", "Enter")
    return page


def open_form(page, query=""):
    page.goto(f"/field/{query}")
    page.wait_for_selector("#steps")
    return page


def field(page, key):
    return page.locator(f'[data-field="{key}"]')


def reveal(locator):
    """Go to an element's step, and open the folds round it."""
    while cover := locator.evaluate(COVERED_BY):
        if cover == "fold":
            locator.locator("xpath=ancestor::details[not(@open)]/summary").first.click()
        else:
            locator.page.click(cover)
    return locator


def tap(page, selector):
    reveal(page.locator(selector)).click()


def answer(page, **answers):
    """Give facts by key: text to type, a choice's value, True, False or "unseen"."""
    for key, value in answers.items():
        place = field(page, key)
        kind = place.evaluate(KIND_OF)
        if kind == "radio":
            choice = place.locator(f'[value="{str(value).lower() if isinstance(value, bool) else value}"]')
            reveal(choice).click()
            if key == "building_type":
                page.wait_for_selector("#step-elevation")
        elif kind == "select-one":
            reveal(place.locator("select")).select_option(value)
        else:
            reveal(place.locator(CONTROLS)).fill(str(value))


def answer_the_rest(page, group, value="false"):
    tap(page, f'[data-rest="{group}:{value}"]')


def use_gps(page, fix=CHIANG_RAI):
    page.context.grant_permissions(["geolocation"])
    page.context.set_geolocation(fix)
    tap(page, "#use-gps")
    expect(page.locator("#position-status")).to_contain_text(f"±{fix['accuracy']}")


def walk_around(page, **changes):
    """The quick survey of a plain school in Chiang Rai. Findings not given are answered no."""
    answer(page, **{**PLAIN_SCHOOL, **changes})
    use_gps(page)
    for group in FINDING_GROUPS:
        answer_the_rest(page, group)


def add_photo(page, image, tag="", caption="", name="image.jpg"):
    card = page.locator(".photo").nth(page.locator(".photo").count())
    reveal(page.locator("#photo-gallery"))
    page.set_input_files("#photo-gallery", {"name": name, "mimeType": "image/jpeg", "buffer": image})
    if tag:
        card.locator("[name=tag]").select_option(tag)
    card.locator("[name=caption]").fill(caption)


def add_members(page, kind, **values):
    """One row of "columns" or "walls", with the API's names for its values."""
    tap(page, f"#add-{kind}")
    row = page.locator(f"#member-{kind} .item").last
    for name, value in values.items():
        control = row.locator(f"[name={name}]")
        if isinstance(value, bool):
            control.set_checked(value)
        elif name in ("direction", "material"):
            control.select_option(value)
        else:
            control.fill(str(value))


def do_level2(page):
    reveal(page.locator("#level2-done")).check()


def open_checklists(page):
    """Their questions are drawn when they are first opened."""
    page.eval_on_selector_all(
        "#section-ruggieri, #section-ruggieri details", "folds => folds.forEach(f => f.open = true)"
    )
    expect(page.locator("#section-ruggieri [data-rest]")).to_have_count(3)


def fill_ruggieri(page, **answers):
    """The whole checklist; questions not given are answered low."""
    open_checklists(page)
    answer(page, **answers)
    for group in ("structure", "nonstructure", "organisation"):
        answer_the_rest(page, f"ruggieri_{group}", "low")


def send(page):
    """Send, and wait for the building's page."""
    tap(page, "#send")
    page.wait_for_url(re.compile(r"/buildings/[0-9a-f-]{36}/"))


def send_and_fail(page):
    """Send, and return the notice of what went wrong."""
    tap(page, "#send")
    problem = page.locator("#send-problem")
    expect(problem).to_be_focused()
    return problem


def kept(page):
    """Wait until everything on the form is on the device."""
    page.wait_for_selector("#draft-state[data-kept=true]", state="attached")


def queue(page):
    """Finish a survey that cannot be sent now, and return its card on the home screen."""
    tap(page, "#send")
    page.wait_for_url(re.compile(r"/field/work/\?finished="))
    card = page.locator(f'#outbox [data-record="{page.url.rpartition("=")[2]}"]')
    card.wait_for()
    return card


def send_now(page):
    """The outbox also retries by itself, and may already have hidden the button or reloaded the page."""
    with suppress(Error):
        page.evaluate("document.querySelector('#send-now')?.click()")


def open_home(page):
    page.goto("/field/work/")
    page.wait_for_selector("#work-summary:not(:empty)")
    return page


def ready_for_offline(page):
    """Open the home screen with a signal, and wait until the phone has the app and the pack."""
    with page.expect_response("**/api/v1/field/"):
        open_home(page)
    page.wait_for_selector("#offline-state[data-state=ready]", timeout=2 * PATIENCE_MS)
    return page


def all_sent(page, timeout=PATIENCE_MS):
    expect(page.locator("#work-summary")).to_have_text("Nothing is waiting to be sent.", timeout=timeout)


def stored_on_device(page):
    """How many drafts and photos the device holds, whoever they belong to."""
    return page.evaluate("""async () => {
        const result = (request) => new Promise((done) => (request.onsuccess = () => done(request.result)));
        const database = await result(indexedDB.open("quakescreen-field"));
        const count = (name) => result(database.transaction(name).objectStore(name).count());
        return [await count("records"), await count("photos")];
    }""")
