"""Compile translations with Babel, so that no machine needs gettext."""

import os
from pathlib import Path


def compile_stale_catalogues(package: Path) -> list[Path]:
    """Compile each app's .po file that is newer than its .mo; returns every .mo."""
    compiled = []
    for source in sorted(package.glob("*/locale/*/LC_MESSAGES/*.po")):
        target = source.with_suffix(".mo")
        if not target.exists() or target.stat().st_mtime < source.stat().st_mtime:
            _compile(source, target)
        compiled.append(target)
    return compiled


def _compile(source: Path, target: Path) -> None:
    from babel.messages.mofile import write_mo
    from babel.messages.pofile import read_po

    draft = target.with_suffix(f".{os.getpid()}.mo")
    with source.open("rb") as text, draft.open("wb") as binary:
        write_mo(binary, read_po(text))
    draft.replace(target)
