"""How the tests start Chromium."""

import os
import shutil

PHONE = {"viewport": {"width": 390, "height": 844}, "has_touch": True, "is_mobile": True}
DESKTOP = {"viewport": {"width": 1280, "height": 850}}
LEAN = ("--disable-background-networking", "--disable-gpu", "--disable-software-rasterizer")


def launch_options():
    """The system's Chromium where there is one; otherwise Playwright's own."""
    # The headless shell opens a context in a quarter of the full browser's time.
    installed = map(shutil.which, ("chromium-headless-shell", "chromium", "chromium-browser"))
    path = os.environ.get("CHROMIUM") or next(filter(None, installed), None)
    return {"executable_path": path, "args": [*LEAN]}


def patience_ms():
    """How long a step may take: short, so that a failure shows soon, but longer on an overloaded machine."""
    load_per_core = os.getloadavg()[0] / os.cpu_count()
    return 15_000 * min(max(1, load_per_core / 2), 4)
