"""Text compared without the differences that a reader overlooks."""

import re
import unicodedata

ARABIC_DIGITS = str.maketrans("๐๑๒๓๔๕๖๗๘๙０１２３４５６７８９．，−", "01234567890123456789.,-")
_SPACING = re.compile(r"[\s_\u00ad\u200b-\u200f\u2060\ufeff]+")
_PUNCTUATION = re.compile(r"[.\-/:*^#]")


def fold(text: str) -> str:
    """The text without differences of case, spacing, or how a Thai vowel was typed."""
    plain = unicodedata.normalize("NFKC", text).casefold().translate(ARABIC_DIGITS)
    return _SPACING.sub("", plain).replace("เเ", "แ")


def fold_word(text: str) -> str:
    """For headers, units and labels, where punctuation means nothing either."""
    return _PUNCTUATION.sub("", fold(text))
