"""A compressed copy of the static files that pages use, rebuilt only when they change."""

import hashlib
import shutil
from fnmatch import fnmatch
from pathlib import Path

from django.contrib.staticfiles.finders import get_finders
from whitenoise.compress import Compressor

# Libraries ship many megabytes that no page asks for. Of these folders, only the listed files are kept.
USED_IN_LIBRARY = {
    "bootstrap": ["css/bootstrap.min.css"],
    "drf_spectacular_sidecar": ["swagger-ui-dist/swagger-ui-bundle.js*", "swagger-ui-dist/swagger-ui.css"],
    "django_htmx": ["htmx-2.min.js"],
    "fonts": ["Sarabun-Regular.ttf", "Sarabun-Bold.ttf"],
    "leaflet": ["leaflet.js", "leaflet.css", "images/*"],
    "rest_framework": [],
}


def is_used(name: str) -> bool:
    folder, _, rest = name.partition("/")
    patterns = USED_IN_LIBRARY.get(folder, ["*"])
    return not name.endswith(".map") and any(fnmatch(rest, pattern) for pattern in patterns)


def used_files() -> dict[str, Path]:
    """Each file's source, by its name under /static/."""
    files: dict[str, Path] = {}
    for finder in get_finders():
        for path, storage in finder.list([".*", "*~"]):
            name = Path(getattr(storage, "prefix", None) or "", path).as_posix()
            if is_used(name):
                files.setdefault(name, Path(storage.path(path)))
    return files


def collect_if_changed(folder: Path) -> bool:
    contents = {name: source.read_bytes() for name, source in sorted(used_files().items())}
    digest = hashlib.sha256()
    for name, content in contents.items():
        digest.update(f"{name}\0{len(content)}\0".encode() + content)
    stamp = folder / ".collected"
    if stamp.exists() and stamp.read_text() == digest.hexdigest():
        return False
    if folder.exists():
        stamp.unlink(missing_ok=True)
        shutil.rmtree(folder)
    compressor = Compressor(use_brotli=False, quiet=True)  # Brotli would slow the start
    for name, content in contents.items():
        target = folder / name
        target.parent.mkdir(parents=True, exist_ok=True)
        target.write_bytes(content)
        if compressor.should_compress(name):
            compressor.compress(str(target))
    stamp.write_text(digest.hexdigest())  # last, so that an interrupted run is repeated
    return True
