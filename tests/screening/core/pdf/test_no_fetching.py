"""The renderer is offered a server and files of this test's own, and must touch none of them."""

import io
import os
import sys
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import pytest
from pypdf import PdfReader
from weasyprint import HTML

from screening.core.pdf.printing import print_one_page, print_pdf
from tests.cast import jpeg

WAYS = {
    "img": '<img src="{}">',
    "object": '<object data="{}"></object>',
    "embed": '<embed src="{}">',
    "stylesheet": '<link rel="stylesheet" href="{}">',
    "import": '<style>@import url("{}");</style>',
    "background": "<p style=\"background: url('{}')\">x</p>",
    "font": '<style>@font-face {{ font-family: x; src: url("{}") }}</style>',
    "svg-image": '<svg width="9" height="9"><image width="9" height="9" href="{}"/></svg>',
    "link-attachment": '<link rel="attachment" href="{}">',
    "a-attachment": '<a rel="attachment" href="{}">x</a>',
}
watched: dict[str, list[str]] = {}


def note_opening(event, arguments):
    if watched and event == "open" and isinstance(arguments[0], str | os.PathLike):
        path = Path(os.path.normpath(arguments[0]))
        watched.get(str(path.parent), []).append(path.name)


sys.addaudithook(note_opening)


@pytest.fixture
def server():
    """Its address, and the names that were asked of it."""
    asked = []

    class Listener(BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append(self.path[1:])
            self.send_error(404)

    with ThreadingHTTPServer(("127.0.0.1", 0), Listener) as listener:
        threading.Thread(target=listener.serve_forever, args=[0.01], daemon=True).start()
        yield f"http://127.0.0.1:{listener.server_port}", asked
        listener.shutdown()


@pytest.fixture
def folder(tmp_path):
    """Its address, and the names that were opened in it."""
    for name in WAYS:
        (tmp_path / name).write_bytes(jpeg())
    yield tmp_path.as_uri(), watched.setdefault(str(tmp_path), [])
    watched.clear()


def page_naming(address):
    return "".join(markup.format(f"{address}/{name}") for name, markup in WAYS.items())


@pytest.mark.parametrize("place", ["server", "folder"])
def test_nothing_is_fetched_that_a_plain_renderer_would_fetch(place, request, monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    address, touched = request.getfixturevalue(place)
    html = page_naming(address) + f'<svg><use href="{address}/img#part"/></svg>'
    for printer in (print_pdf, print_one_page):
        document = PdfReader(io.BytesIO(printer(html, {})))
        assert not document.attachments
        assert not document.pages[0].images
    assert touched == []

    HTML(string=page_naming(address)).write_pdf()
    assert set(touched) == set(WAYS)


def test_no_path_leads_out_of_the_listed_files(folder, tmp_path):
    address, touched = folder
    for start in (f"report:{tmp_path}", f"report:/fonts/{'../' * 12}{tmp_path}"):
        print_pdf(page_naming(start), {})
    for start in (".", tmp_path):
        print_pdf(f'<base href="{address}/">' + page_naming(start), {})
    assert touched == []
