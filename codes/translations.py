"""The gettext catalogue, which `codes` and the web app share."""

import gettext
import os
from contextlib import suppress
from functools import cache
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
# A wheel carries the compiled files inside this package.
LOCALE = _PACKAGE / "locale" if (_PACKAGE / "locale").exists() else _PACKAGE.parent / "locale"


@cache
def thai() -> gettext.GNUTranslations:
    with suppress(OSError):  # a read-only checkout uses what was compiled before
        compile_stale()
    return gettext.translation("django", LOCALE, ["th"])


def compile_stale() -> list[Path]:
    """Compile each .po file that is newer than its .mo, and return the path of every such .mo."""
    compiled = []
    for source in sorted(LOCALE.glob("*/LC_MESSAGES/*.po")):
        target = source.with_suffix(".mo")
        if not target.exists() or target.stat().st_mtime < source.stat().st_mtime:
            _compile(source, target)
        compiled.append(target)
    return compiled


def _compile(source: Path, target: Path) -> None:
    """With Babel, so that no machine needs the gettext programs."""
    from babel.messages.mofile import write_mo
    from babel.messages.pofile import read_po

    draft = target.with_suffix(f".{os.getpid()}.mo")
    with source.open("rb") as text, draft.open("wb") as binary:
        write_mo(binary, read_po(text))
    draft.replace(target)
