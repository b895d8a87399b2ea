"""Turn a file's bytes into text."""

from collections.abc import Sequence

from charset_normalizer import CharsetMatch, from_bytes

USUAL_ENCODINGS = ("utf_8", "utf_16", "cp874")


def best_match(
    content: bytes, encodings: Sequence[str] = USUAL_ENCODINGS, sample: int = 0
) -> CharsetMatch | None:
    """With no sample of bytes to judge by, the first encoding that fits wins, and UTF-8 is tried first."""
    return from_bytes(
        content,
        steps=1,
        chunk_size=sample,
        threshold=1.0,
        cp_isolation=list(encodings),
        preemptive_behaviour=False,
    ).best()


def decoded(content: bytes) -> str | None:
    """None if no usual encoding fits."""
    match = best_match(content)
    return None if match is None else str(match).removeprefix("\ufeff")
