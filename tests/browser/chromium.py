"""How the tests start Chromium."""

import os
import shutil

PHONE = {"viewport": {"width": 390, "height": 844}, "has_touch": True, "is_mobile": True}
DESKTOP = {"viewport": {"width": 1280, "height": 850}}


def launch_options():
    """The system's Chromium where there is one; otherwise Playwright's own."""
    path = os.environ.get("CHROMIUM") or shutil.which("chromium") or shutil.which("chromium-browser")
    return {"executable_path": path, "args": ["--disable-background-networking"]}
