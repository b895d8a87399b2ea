"""What a page may load: our own files, and map tiles from the one host that the operator names."""

import re
from urllib.parse import urlsplit

from csp.constants import NONE, SELF

DIRECTIVES = {
    "default-src": [NONE],
    "script-src": [SELF],
    "style-src": [SELF],
    # Bootstrap's style sheet holds its ticks and arrows as data: images, which cannot run scripts.
    "img-src": [SELF, "data:"],
    "font-src": [SELF],
    "connect-src": [SELF],
    "worker-src": [SELF],
    "manifest-src": [SELF],
    "form-action": [SELF],
    "base-uri": [NONE],
    "frame-ancestors": [NONE],
}


def tile_sources(template: str) -> list[str]:
    """The policy's name for a Leaflet template's host: none if it is ours. Raises ValueError."""
    url = urlsplit(template)
    if not url.scheme and not url.netloc:
        return []
    # A policy's wildcard stands only for whole leading labels, so mt{s}.example.org is *.example.org.
    host = re.sub(r"^.*\}[^.]*\.", "*.", url.netloc)
    if url.scheme not in ("", "http", "https") or not re.fullmatch(r"(\*\.)?[A-Za-z0-9.-]+(:[0-9]+)?", host):
        raise ValueError("A content security policy cannot name this host")
    return [f"{url.scheme}://{host}" if url.scheme else host]
