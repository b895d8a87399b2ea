"""What a surveyor does on the survey form, in either language."""

import re

from playwright.sync_api import expect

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


def open_form(page, query=""):
    page.goto(f"/field/{query}")
    expect(page.locator("#send")).to_be_visible()
    return page


def field(page, key):
    return page.locator(f'[data-field="{key}"]')


def reveal(locator):
    """Open the folded sections round an element, outermost first."""
    folds = locator.locator("xpath=ancestor::details[not(@open)]/summary")
    while folds.count():
        folds.first.click()
    return locator


def answer(page, **answers):
    """Give facts by key: text to type, a choice's value, True, False or "unseen"."""
    for key, value in answers.items():
        place = field(page, key)
        if place.locator("[type=radio]").count():
            chosen = str(value).lower() if isinstance(value, bool) else value
            reveal(place.locator(f'[value="{chosen}"]')).check()
        elif place.locator("select").count():
            reveal(place.locator("select")).select_option(value)
        else:
            reveal(place.locator("input, textarea")).fill(str(value))


def answer_the_rest(page, group, value="false"):
    reveal(page.locator(f'[data-rest="{group}:{value}"]')).click()


def use_gps(page, fix=CHIANG_RAI):
    page.context.grant_permissions(["geolocation"])
    page.context.set_geolocation(fix)
    page.click("#use-gps")
    expect(page.locator("#position-status")).to_contain_text(f"±{fix['accuracy']}")


def walk_around(page, **changes):
    """The quick survey of a plain school in Chiang Rai. Findings not given are answered no."""
    answer(page, **{**PLAIN_SCHOOL, **changes})
    use_gps(page)
    for group in FINDING_GROUPS:
        answer_the_rest(page, group)


def add_photo(page, image, tag="", caption="", name="image.jpg"):
    page.set_input_files("#photo-gallery", {"name": name, "mimeType": "image/jpeg", "buffer": image})
    card = page.locator(".photo").last
    card.locator("[name=tag]").select_option(tag)
    card.locator("[name=caption]").fill(caption)


def add_members(page, kind, **values):
    """One row of "columns" or "walls", with the API's names for its values."""
    reveal(page.locator(f"#add-{kind}")).click()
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


def fill_ruggieri(page, **answers):
    """The whole checklist; questions not given are answered low."""
    answer(page, **answers)
    for group in ("structure", "nonstructure", "organisation"):
        answer_the_rest(page, f"ruggieri_{group}", "low")


def send(page, button="#send"):
    """Send, and wait for the building's page."""
    page.click(button)
    page.wait_for_url(re.compile(r"/buildings/[0-9a-f-]{36}/"))


def send_and_fail(page):
    """Send, and return the notice of what went wrong."""
    page.click("#send")
    problem = page.locator("#send-problem")
    expect(problem).to_be_focused(timeout=15_000)
    return problem
