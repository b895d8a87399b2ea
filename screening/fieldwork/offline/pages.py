"""The pages that a phone keeps. They are rendered with no request, so they can hold nothing of a user's."""

import hashlib
import re
from functools import cache
from pathlib import Path
from posixpath import dirname, join, normpath
from typing import Any

from django.conf import settings
from django.contrib.staticfiles import finders
from django.template.loader import render_to_string
from django.templatetags.static import static
from django.urls import reverse
from django.utils import translation

from screening.fieldwork.offline.inspection_words import inspection_words

# Only `import … from`: a module behind `import()` waits until it is wanted.
_STATIC_IMPORT = re.compile(r'^import\b[^;]*?"(\.[^"]+)";', re.MULTILINE)


def imported_by(*entries: str) -> list[str]:
    """Names under /static/. Left to itself, a browser finds them one level of imports at a time."""
    found = list(entries)
    for name in found:
        source = Path(str(finders.find(name))).read_text(encoding="utf-8")
        imports = (normpath(join(dirname(name), target)) for target in _STATIC_IMPORT.findall(source))
        found += [each for each in dict.fromkeys(imports) if each not in found]
    return found[len(entries) :]


# Each has a route of the same name. "offline" stands in for every other page.
ROUTED_PAGES = ("form", "work", "guide", "inspections", "inspect")
PAGES = (*ROUTED_PAGES, "offline")
MODULES = {
    "form": "field/main.js",
    "work": "field/work.js",
    "inspections": "field/inspection/home.js",
    "inspect": "field/inspection/main.js",
}


@cache
def districts_edition() -> str:
    outlines = b"".join(path.read_bytes() for path in sorted(settings.DISTRICT_OUTLINES.glob("*.json")))
    return hashlib.sha256(outlines).hexdigest()[:16]


def script_setup(language: str) -> dict[str, Any]:
    return {
        "language": language,
        "csrf_cookie": settings.CSRF_COOKIE_NAME,
        "description_url": reverse("field:description", args=[language]),
        "sign_in_url": reverse("accounts:sign_in"),
        "outlines_url": static("common/provinces.json"),
        "districts_url": static("districts/"),
        "districts_edition": districts_edition(),
        "leaflet": {"script": static("leaflet/leaflet.js"), "styles": static("leaflet/leaflet.css")},
        "tiles": {"url": settings.TILE_URL, "attribution": settings.TILE_ATTRIBUTION},
    }


def render_page(name: str, language: str) -> str:
    context: dict[str, Any] = {
        "kept_page": name,
        "LANGUAGE_CODE": language,
        "language_cookie": settings.LANGUAGE_COOKIE_NAME,
        "setup": script_setup(language),
    }
    if module := MODULES.get(name):
        context |= {"module": module, "imported": imported_by(module, "field/frame.js")}
    with translation.override(language):
        if name.startswith("inspect"):
            context["setup"]["words"] = inspection_words()
        return render_to_string(f"fieldwork/offline/{name}.html", context)
