"""How the tests start Chromium."""

import os
import shutil

PHONE = {"viewport": {"width": 390, "height": 844}, "has_touch": True, "is_mobile": True}
DESKTOP = {"viewport": {"width": 1280, "height": 850}}


def launch_options():
    """The system's Chromium where there is one; otherwise Playwright's own."""
    # The headless shell opens a context in a quarter of the full browser's time.
    installed = map(shutil.which, ("chromium-headless-shell", "chromium", "chromium-browser"))
    path = os.environ.get("CHROMIUM") or next(filter(None, installed), None)
    return {"executable_path": path, "args": ["--disable-background-networking"]}
