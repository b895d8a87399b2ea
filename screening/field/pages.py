"""The pages that a phone keeps. They are rendered with no request, so they can hold nothing of a user's."""

from typing import Any

from django.conf import settings
from django.template.loader import render_to_string
from django.templatetags.static import static
from django.urls import reverse
from django.utils import translation

from screening.field.modules import imported_by

# Each has a route of the same name. "offline" stands in for every other page.
ROUTED_PAGES = ("form", "work", "guide")
PAGES = (*ROUTED_PAGES, "offline")
MODULES = {"form": "field/main.js", "work": "field/work.js"}


def script_setup(language: str) -> dict[str, Any]:
    return {
        "language": language,
        "csrf_cookie": settings.CSRF_COOKIE_NAME,
        "description_url": reverse("field:description", args=[language]),
        "sign_in_url": reverse("accounts:sign_in"),
        "outlines_url": static("maps/provinces.json"),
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
        return render_to_string(f"field/{name}.html", context)
