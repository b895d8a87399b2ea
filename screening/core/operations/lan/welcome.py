"""The plain-HTTP guide for phones: a fixed set of documents, with no route into the app."""

import mimetypes
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from socket import socket
from typing import Any

import segno
from cryptography.hazmat.primitives.serialization import Encoding
from csp.utils import build_policy
from django.template.loader import render_to_string
from django.utils import translation

from screening.core.operations.lan.certificates import Identity
from screening.core.operations.static_files import used_files

ASSETS = ("bootstrap/", "fonts/", "common/", "core/operations/")
Documents = dict[str, tuple[str, bytes]]


def documents(authority: Identity, welcome_url: str, app_url: str) -> Documents:
    """Content type and body, by path."""
    found = {
        f"/static/{name}": (mimetypes.guess_type(name)[0] or "application/octet-stream", path.read_bytes())
        for name, path in used_files().items()
        if name.startswith(ASSETS)
    }
    certificate = authority.certificate.public_bytes(Encoding.DER)
    # Safari offers to install this type. Android must save the file instead: only Settings may install it.
    found["/iphone/quakescreen.crt"] = ("application/x-x509-ca-cert", certificate)
    found["/android/quakescreen.crt"] = ("application/octet-stream", certificate)
    context = {
        "kept_page": True,  # drawn once, so it needs no htmx
        "name": authority.name,
        "fingerprint": authority.fingerprint,
        "welcome_url": welcome_url,
        "app_url": app_url,
        "qr": segno.make_qr(welcome_url).svg_data_uri(scale=10, light="#fff"),
    }
    for language in ("th", "en"):
        with translation.override(language):
            for path, template in (("", "lan_welcome"), ("qr", "lan_qr")):
                page = render_to_string(
                    f"core/operations/{template}.html", context | {"LANGUAGE_CODE": language, "path": path}
                )
                found[f"/{language}/{path}"] = ("text/html; charset=utf-8", page.encode())
    return found


class WelcomeServer(ThreadingHTTPServer):
    def __init__(self, listener: socket, served: Documents, app_url: str) -> None:
        super().__init__(listener.getsockname(), WelcomeHandler, bind_and_activate=False)
        self.socket.close()
        self.socket, self.documents = listener, served
        # The page asks the app whether this phone accepts its certificate.
        self.policy = build_policy(update={"connect-src": [app_url]})

    def handle_error(self, request: Any, client_address: Any) -> None:
        """A phone that leaves in mid-download is not worth a traceback on top of the QR code."""


class WelcomeHandler(BaseHTTPRequestHandler):
    server: WelcomeServer
    timeout = 20

    def do_GET(self) -> None:
        path = self.path.partition("?")[0]
        if path in ("/", "/qr"):
            path = ("/th" if "th" in self.headers.get("Accept-Language", "th").lower() else "/en") + path
        if path not in self.server.documents:
            self.send_error(404)
            return
        content_type, body = self.server.documents[path]
        self.send_response(200)
        self.send_header("Content-Type", content_type)
        self.send_header("Content-Length", str(len(body)))
        self.send_header("Cache-Control", "no-store")
        self.end_headers()
        if self.command == "GET":
            self.wfile.write(body)

    do_HEAD = do_GET

    def end_headers(self) -> None:
        self.send_header("Content-Security-Policy", self.server.policy)
        super().end_headers()

    def log_message(self, format: str, *args: Any) -> None:
        """Paths stay out of the log: someone may paste a one-time link here."""
