"""Everything the browser needs to draw the form. It is the same for every user, so a phone can keep it."""

from typing import Any

from django.utils import translation

from codes.facts import describe
from codes.thailand.places import PROVINCES, districts_of
from screening.buildings.models import FORM_VERSION, PhotoTag


def form_description(language: str) -> dict[str, Any]:
    with translation.override(language):
        photo_tags = [{"value": tag.value, "label": str(tag.label)} for tag in PhotoTag]
    provinces = [
        {
            "value": province.code,
            "label": province.name(language),
            "districts": [{"value": d.code, "label": d.name(language)} for d in districts_of(province.code)],
        }
        for province in PROVINCES.values()
    ]
    return {
        **describe(language),
        "form_version": FORM_VERSION,
        "provinces": provinces,
        "photo_tags": photo_tags,
    }
