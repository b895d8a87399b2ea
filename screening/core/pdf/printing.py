"""HTML to PDF, with no reach beyond our own fonts and styles and the images handed in."""

import re
from collections.abc import Mapping
from pathlib import Path
from types import ModuleType
from typing import TYPE_CHECKING

from django.conf import settings

if TYPE_CHECKING:
    from weasyprint import Document

STYLES = (
    "common/levels.css",
    "common/notices.css",
    "buildings/parts.css",
    "common/report.css",
    "portfolio/reports/sheet.css",
    "portfolio/reports/area.css",
    "portfolio/plans/brief.css",
    "portfolio/board/report.css",
    "bridges/parts.css",
    "analysis/scenario-brief.css",
)
FONTS = ("Sarabun-Regular.ttf", "Sarabun-Bold.ttf")

CONTROL_CHARACTERS = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f]")
# The HTML parser is slow, and much of what templates give it is white space.
INDENTATION = re.compile(r"\n[ \n]+")
ZOOM_STEP, SMALLEST_ZOOM = 0.88, 0.1
# Sarabun has the summation sign but no Greek.
SIGMA, SUMMATION = "Σ", "∑"


def _engine() -> ModuleType:
    """WeasyPrint takes a second to import and needs Pango, so only printing loads it."""
    from screening.core.pdf import engine

    return engine


def print_pdf(html: str, images: Mapping[str, bytes]) -> bytes:
    """`images` are JPEGs by path: the HTML names `photos/1.jpg` as `report:/photos/1.jpg`."""
    return _engine().write(lay_out(html, images))


def print_one_page(html: str, images: Mapping[str, bytes]) -> bytes:
    """What is too long for A4 is laid out on larger paper and shrunk, so nothing is clipped."""
    zoom = 1.0
    while True:
        paper = f"<style>@page {{ size: {210 / zoom}mm {297 / zoom}mm }}</style>"
        document = lay_out(html + paper, images)
        if len(document.pages) == 1:
            return _engine().write(document, zoom)
        if zoom < SMALLEST_ZOOM:
            raise ValueError("The document does not fit on one page at any size")
        zoom *= ZOOM_STEP


def lay_out(html: str, images: Mapping[str, bytes]) -> "Document":
    printable = INDENTATION.sub("\n", CONTROL_CHARACTERS.sub(" ", html)).replace(SIGMA, SUMMATION)
    return _engine().render(printable, files_for(images))


def files_for(images: Mapping[str, bytes]) -> dict[str, Path | bytes]:
    return {
        **{style: settings.STATIC_SOURCE / style for style in STYLES},
        **{f"fonts/{font}": settings.FONT_DIR / font for font in FONTS},
        **images,
    }
