"""The buildings' search texts in memory: one string of bytes for each block of ids."""

import codecs
from collections.abc import Iterable, Sequence
from itertools import groupby

import numpy as np

from screening.buildings.stamps import BLOCK_SIZE
from screening.figures.columns import Array

Texts = dict[int, bytes]  # by block, in order of id, each ended by a zero byte

# cp874 holds Thai and English in a byte a letter. Any other letter is a mark and six digits, all from bytes
# that cp874 leaves unused, so that a word is never found inside one.
_MARK, _DIGITS = b"\xff", bytes([*range(0x86, 0x91), *range(0x98, 0x9D)])
_AS_DIGITS = bytes.maketrans(b"0123456789abcdef", _DIGITS)


def _spell_out(error: UnicodeError) -> tuple[bytes, int]:
    assert isinstance(error, UnicodeEncodeError)
    letters = error.object[error.start : error.end]
    return b"".join(_MARK + (b"%06x" % ord(each)).translate(_AS_DIGITS) for each in letters), error.end


codecs.register_error(__name__, _spell_out)


def _packed(text: str) -> bytes:
    return text.encode("cp874", __name__)


def add_texts(texts: Texts, rows: Iterable[tuple[int, str]]) -> None:
    """Each row is an id and its text, in order of id."""
    for block, group in groupby(rows, lambda row: row[0] // BLOCK_SIZE):
        texts[block] = texts.get(block, b"") + _packed("".join([f"{text}\0" for _, text in group]))


def containing(texts: Texts, ids: Array, words: Sequence[str]) -> Array:
    """For each of `ids`, which are all that `texts` holds, whether its text has every word."""
    found, needles = np.zeros(len(ids), bool), {_packed(word) for word in words}
    for block, joined in texts.items():
        if all(needle in joined for needle in needles):
            rows, start = joined.split(b"\0")[:-1], ids.searchsorted(block * BLOCK_SIZE)
            fits = found[start : start + len(rows)]
            fits[:] = True
            for needle in needles:
                fits &= [row.find(needle) >= 0 for row in rows]
    return found
