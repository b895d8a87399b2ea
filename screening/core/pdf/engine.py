"""WeasyPrint, with no reach beyond a table of files. Only `printing` imports this, when it first prints."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from weasyprint import HTML, Document
from weasyprint.text.fonts import FontConfiguration
from weasyprint.urls import URLFetcher, URLFetcherResponse

from screening.core.pdf.text_layer import repair_thai_text

# A made-up scheme: these URLs are keys of a table, and no handler could open them.
BASE_URL = "report:/"
TYPES = {".css": "text/css; charset=utf-8", ".ttf": "font/ttf", ".jpg": "image/jpeg"}


class ListedFiles(URLFetcher):
    """Answers from a fixed table, and refuses every other URL."""

    def __init__(self, files: Mapping[str, Path | bytes]) -> None:
        super().__init__(allowed_protocols=())
        self.files = {BASE_URL + path: content for path, content in files.items()}

    def fetch(self, url: str, headers: Any = None) -> URLFetcherResponse:
        if url not in self.files:
            raise ValueError(f"A report may not load {url}")
        content = self.files[url]
        body = content.read_bytes() if isinstance(content, Path) else content
        return URLFetcherResponse(url, body, {"Content-Type": TYPES[Path(url).suffix]})


def render(html: str, files: Mapping[str, Path | bytes]) -> Document:
    return HTML(string=html, url_fetcher=ListedFiles(files)).render(font_config=FontConfiguration())


def write(document: Document, zoom: float = 1) -> bytes:
    return document.write_pdf(zoom=zoom, finisher=repair_thai_text)
