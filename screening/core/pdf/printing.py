"""HTML to PDF, with no reach beyond our own fonts and styles and the images handed in."""

import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from django.conf import settings
from weasyprint import HTML, Document
from weasyprint.text.fonts import FontConfiguration
from weasyprint.urls import URLFetcher, URLFetcherResponse

from screening.core.pdf.text_layer import repair_thai_text

# A made-up scheme: these URLs are keys of a table, and no handler could open them.
BASE_URL = "report:/"
STYLES = (
    "common/levels.css",
    "buildings/parts.css",
    "common/report.css",
    "portfolio/reports/sheet.css",
    "portfolio/reports/area.css",
    "portfolio/plans/brief.css",
    "bridges/parts.css",
    "analysis/scenario-brief.css",
)
FONTS = ("Sarabun-Regular.ttf", "Sarabun-Bold.ttf")
TYPES = {".css": "text/css; charset=utf-8", ".ttf": "font/ttf", ".jpg": "image/jpeg"}

CONTROL_CHARACTERS = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f]")
# The HTML parser is slow, and much of what templates give it is white space.
INDENTATION = re.compile(r"\n[ \n]+")
ZOOM_STEP, SMALLEST_ZOOM = 0.88, 0.1
# Sarabun has the summation sign but no Greek.
SIGMA, SUMMATION = "Σ", "∑"


class ListedFiles(URLFetcher):
    """Answers from a fixed table, and refuses every other URL."""

    def __init__(self, images: Mapping[str, bytes]) -> None:
        super().__init__(allowed_protocols=())
        files: dict[str, Path | bytes] = {
            **{style: settings.STATIC_SOURCE / style for style in STYLES},
            **{f"fonts/{font}": settings.FONT_DIR / font for font in FONTS},
            **images,
        }
        self.files = {BASE_URL + path: content for path, content in files.items()}

    def fetch(self, url: str, headers: Any = None) -> URLFetcherResponse:
        if url not in self.files:
            raise ValueError(f"A report may not load {url}")
        content = self.files[url]
        body = content.read_bytes() if isinstance(content, Path) else content
        return URLFetcherResponse(url, body, {"Content-Type": TYPES[Path(url).suffix]})


def print_pdf(html: str, images: Mapping[str, bytes]) -> bytes:
    """`images` are JPEGs by path: the HTML names `photos/1.jpg` as `report:/photos/1.jpg`."""
    return lay_out(html, images).write_pdf(finisher=repair_thai_text)


def print_one_page(html: str, images: Mapping[str, bytes]) -> bytes:
    """What is too long for A4 is laid out on larger paper and shrunk, so nothing is clipped."""
    zoom = 1.0
    while True:
        paper = f"<style>@page {{ size: {210 / zoom}mm {297 / zoom}mm }}</style>"
        document = lay_out(html + paper, images)
        if len(document.pages) == 1:
            return document.write_pdf(zoom=zoom, finisher=repair_thai_text)
        if zoom < SMALLEST_ZOOM:
            raise ValueError("The document does not fit on one page at any size")
        zoom *= ZOOM_STEP


def lay_out(html: str, images: Mapping[str, bytes]) -> Document:
    printable = INDENTATION.sub("\n", CONTROL_CHARACTERS.sub(" ", html)).replace(SIGMA, SUMMATION)
    return HTML(string=printable, url_fetcher=ListedFiles(images)).render(font_config=FontConfiguration())
