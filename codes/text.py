"""Turn a file's bytes into text."""

from collections.abc import Sequence

from charset_normalizer import CharsetMatch, from_bytes

USUAL_ENCODINGS = ("utf_8", "utf_16", "cp874")


def best_match(content: bytes, encodings: Sequence[str] = USUAL_ENCODINGS) -> CharsetMatch | None:
    # Tables of codes and numbers look like noise, so the threshold for noise is at its highest.
    return from_bytes(content, cp_isolation=list(encodings), threshold=1.0).best()


def decoded(content: bytes) -> str | None:
    """None if no usual encoding fits."""
    match = best_match(content)
    return None if match is None else str(match).removeprefix("\ufeff")
