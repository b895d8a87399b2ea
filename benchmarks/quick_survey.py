"""A new surveyor's quick survey of a plain school, with its taps and words counted."""

from collections import Counter

from playwright.sync_api import Page

CHIANG_RAI = {"latitude": 19.912, "longitude": 99.826, "accuracy": 5}
FINDING_GROUPS = ("elevation", "plan", "condition", "site")
# A closed list shows one of its options, and hidden text has no size.
VISIBLE_WORDS = """() => {
    const texts = [];
    const walker = document.createTreeWalker(document.querySelector("main"), NodeFilter.SHOW_TEXT);
    while (walker.nextNode()) {
        const parent = walker.currentNode.parentElement;
        const shown = parent.matches("option:checked") ? parent.closest("select") : parent;
        if (shown.checkVisibility() && shown.offsetWidth > 1) texts.push(walker.currentNode.data);
    }
    return texts.join(" ").split(/\\s+/).filter((word) => /\\p{L}/u.test(word)).length;
}"""


def count_taps(page: Page) -> Counter[str]:
    """Each digit is a tap. Scrolling and typing the name are not."""
    taps: Counter[str] = Counter()

    def tap(kind: str, selector: str) -> None:
        page.tap(selector)
        taps[kind] += 1

    def type_digits(digits: str) -> None:
        page.keyboard.type(digits)
        taps["digits"] += len(digits)

    page.goto("/field/work/")
    tap("start", "#new-survey")
    page.fill("#fact-name", "อาคารเรียน 1")
    tap("GPS", "#use-gps")
    page.wait_for_selector("#fact-district:has([value='5701']:checked)")
    tap("next", "#next")
    tap("choices", ".chips-use [data-value=school]")
    tap("choices", ".chips-storeys [data-value='2']")
    type_digits("280")
    tap("number fields", "#fact-year_built")
    type_digits("2533")
    tap("next", "#next")
    tap("choices", "[name=building_type][value=C3]")
    for group in FINDING_GROUPS:
        tap("findings", f"[data-rest='{group}:false']")
    page.wait_for_selector("#open-steps:empty", state="attached")
    tap("send", "#send")
    page.wait_for_url("**/buildings/*/")
    return taps


def measure_steps(page: Page) -> dict[str, tuple[int, int]]:
    """The words and the height in pixels of each step of a blank form, with nothing unfolded."""
    page.goto("/field/")
    page.wait_for_selector("#steps")
    sizes = {}
    for tab in page.locator("[data-step]").all():
        tab.tap()
        height = page.evaluate("document.querySelector('main').offsetHeight")
        sizes[tab.text_content() or ""] = page.evaluate(VISIBLE_WORDS), height
    return sizes
