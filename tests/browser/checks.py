"""What every page must pass."""

from axe_playwright_python.sync_playwright import Axe


def serious_faults(page):
    """axe-core's serious and critical findings, each with the first element at fault."""
    found = Axe().run(page).response["violations"]
    return [
        (each["id"], each["nodes"][0]["html"]) for each in found if each["impact"] in ("serious", "critical")
    ]


def scrolls_sideways(page):
    return page.evaluate("document.documentElement.scrollWidth") > page.viewport_size["width"]
