"""A new surveyor's quick survey of a plain school, with every tap counted. Scrolling is not a tap."""

from collections import Counter

from playwright.sync_api import Page

CHIANG_RAI = {"latitude": 19.912, "longitude": 99.826, "accuracy": 5}
LISTS = {"province": "57", "district": "5701", "use": "school"}
NUMBERS = {"occupants": "280", "storeys": "2", "year_built": "2533"}
FINDING_GROUPS = ("elevation", "plan", "condition", "site")


def count_taps(page: Page) -> Counter[str]:
    """A list costs two taps, to open and to choose. A number costs one to enter its field and one a digit."""
    taps: Counter[str] = Counter()

    def tap(step: str, selector: str) -> None:
        page.tap(selector)
        taps[step] += 1

    page.goto("/field/work/")
    tap("start", "#new-survey")
    page.fill("#fact-name", "อาคารเรียน 1")
    tap("GPS", "#use-gps")
    page.locator("#position-status", has_text="±5").wait_for()
    page.wait_for_load_state("networkidle")
    for key, value in LISTS.items():
        if page.input_value(f"#fact-{key}") != value:
            page.select_option(f"#fact-{key}", value)
            taps["lists"] += 2
    for key, digits in NUMBERS.items():
        tap("number fields", f"#fact-{key}")
        page.keyboard.type(digits)
        taps["digits"] += len(digits)
    tap("type", "[name=building_type][value=C3]")
    for group in FINDING_GROUPS:
        tap("findings", f"[data-rest='{group}:false']")
    tap("send", "#send")
    page.wait_for_url("**/buildings/*/")
    return taps
