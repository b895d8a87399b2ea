"""The service worker, with the list of everything that a phone keeps and a digest of each item."""

import base64
import hashlib
import json
import re
from datetime import date
from functools import lru_cache
from pathlib import Path
from typing import Any

from django.conf import settings
from django.http import HttpRequest
from django.templatetags.static import static
from django.urls import reverse
from django.utils import timezone

from screening.core.operations.static_files import is_used, used_files
from screening.core.views import script_translations
from screening.fieldwork.offline.description import form_description
from screening.fieldwork.offline.pages import PAGES, ROUTED_PAGES, render_page

WORKER_SOURCE = Path(__file__).with_name("service_worker.js")
KEPT_STATIC = ("field/", "common/", "bootstrap/", "fonts/", "leaflet/")
MOST_TILES = 500


def description_json(language: str) -> bytes:
    return json.dumps(form_description(language), ensure_ascii=False, separators=(",", ":")).encode()


def kept_static_files() -> dict[str, Path]:
    """By name under /static/, from wherever they are being served."""
    if settings.STATIC_ROOT:
        root = Path(settings.STATIC_ROOT)
        sources = (path for path in root.rglob("*") if path.is_file() and path.suffix not in (".gz", ".br"))
        files = {path.relative_to(root).as_posix(): path for path in sources}
    else:
        files = used_files()
    return {name: files[name] for name in sorted(files) if name.startswith(KEPT_STATIC) and is_used(name)}


def worker_script() -> str:
    files = tuple((name, path, path.stat().st_mtime_ns) for name, path in kept_static_files().items())
    tiles = settings.TILE_URL, settings.TILE_ATTRIBUTION, settings.KEEP_TILES
    return _worker_script(files, *tiles, timezone.localdate())


# Browsers ask for the worker at every visit. The arguments are all that can change while the server runs.
@lru_cache(maxsize=1)
def _worker_script(
    files: tuple[tuple[str, Path, int], ...], tile_url: str, _attribution: str, keep_tiles: bool, _today: date
) -> str:
    contents = {static(name): path.read_bytes() for name, path, _ in files}
    pages: dict[str, dict[str, str]] = {}
    for language, _ in settings.LANGUAGES:
        pages[language] = {name: reverse("field:kept_page", args=[language, name]) for name in PAGES}
        contents |= {url: render_page(name, language).encode() for name, url in pages[language].items()}
        contents[reverse("field:description", args=[language])] = description_json(language)
        contents[reverse("core:script_translations", args=[language])] = _translations(language)
    release: dict[str, Any] = {
        "files": {url: integrity(content) for url, content in contents.items()},
        "pages": pages,
        "routes": {reverse(f"field:{name}"): name for name in ROUTED_PAGES},
        "tiles": {"pattern": _tile_pattern(tile_url), "most": MOST_TILES}
        if keep_tiles and tile_url
        else None,
    }
    source = WORKER_SOURCE.read_text(encoding="utf-8")
    release["version"] = hashlib.sha256((json.dumps(release) + source).encode()).hexdigest()[:16]
    return f"const RELEASE = {json.dumps(release)};\n{source}"


def integrity(content: bytes) -> str:
    return "sha256-" + base64.b64encode(hashlib.sha256(content).digest()).decode()


def _translations(language: str) -> bytes:
    request = HttpRequest()
    request.method = "GET"
    return script_translations(request, language).content  # type: ignore[attr-defined]


def _tile_pattern(template: str) -> str:
    return "[^/]*".join(map(re.escape, re.split(r"\{[^}]*\}", template))) + "$"
