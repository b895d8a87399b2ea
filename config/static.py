"""Modules import each other by plain name, so a browser must ask before it reuses a static file."""

import hashlib
from pathlib import Path
from wsgiref.headers import Headers


def revalidate_by_content(headers: Headers, path: str, url: str) -> None:
    headers["Cache-Control"] = "no-cache"
    # WhiteNoise's own tag is the time and size, which two releases can share. Weak, as it covers gzip too.
    headers["ETag"] = f'W/"{hashlib.sha256(Path(path).read_bytes()).hexdigest()[:32]}"'
