"""Make a PDF's Thai text searchable and copyable.

WeasyPrint labels each glyph with the text of the first cluster that it was seen in. Thai stacks several
glyphs in a cluster, so copied text comes out with letters swapped and doubled. Sarabun names each glyph after
its character, which gives the true labels. Sara am (ำ) is drawn as a ring and a sara aa (า): that sara aa
gets a code of its own, labelled ำ, and the ring gets no label. The drawn page does not change.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from typing import Any

import pydyf  # type: ignore[import-untyped]
from django.conf import settings
from fontTools.ttLib import TTFont  # type: ignore[import-untyped]

RING, SARA_AA, SARA_AM = "\u0e4d", "\u0e32", "\u0e33"
# Variants of letters whose glyph names hold no code point.
NAMED_LETTERS = {
    "yoYingthai": "ญ",
    "doChadathai": "ฎ",
    "toPatakthai": "ฏ",
    "thoThanthai": "ฐ",
    "loChulathai": "ฬ",
}
THAI_MARK = re.compile("[\u0e31\u0e33-\u0e3a\u0e47-\u0e4e]")
HEX_STRING, GLYPH_CODE = re.compile(rb"<([0-9a-f]*)>"), re.compile(rb".{4}")
FIRST_LIGATURE = 0xFB00  # "fi" and the like keep WeasyPrint's label, which is their letters
CMAP_BLOCK = 100  # entries: the most that the PDF standard allows in one block


@dataclass(frozen=True)
class Glyphs:
    labels: dict[int, str]
    rings: set[int]
    sara_aa: int
    sara_am: int


def repair_thai_text(document: Any, pdf: pydyf.PDF) -> None:
    """A WeasyPrint finisher."""
    fonts = {font.name: font for font in document.fonts.values() if b"Sarabun" in font.name}
    repaired = {}
    for entry in list(pdf.objects):
        if isinstance(entry, dict) and entry.get("Subtype") == "/Type0" and entry["BaseFont"] in fonts:
            font = fonts[entry["BaseFont"]]
            repaired[f"/{font.hash}".encode()] = glyphs = _glyphs(font)
            _relabel(_resolve(pdf, entry["ToUnicode"]), glyphs.labels)
            _alias_sara_am(pdf, _resolve(pdf, entry["DescendantFonts"][0]), glyphs, font.widths)
    for entry in pdf.objects:
        if isinstance(entry, pydyf.Stream) and b"BT" in entry.stream:
            entry.stream = list(_repaired(entry.stream, repaired))


def _resolve(pdf: pydyf.PDF, reference: bytes) -> Any:
    return pdf.objects[int(reference.split()[0])]


@cache
def _names_and_characters(weight: str) -> tuple[list[str], dict[str, str]]:
    original = TTFont(settings.FONT_DIR / f"Sarabun-{weight}.ttf")
    characters = {
        name: chr(code)
        for code, name in sorted(original.getBestCmap().items(), reverse=True)
        if code < FIRST_LIGATURE
    }
    return original.getGlyphOrder(), characters


def _glyphs(font: Any) -> Glyphs:
    names, characters = _names_and_characters("Bold" if font.weight > 500 else "Regular")
    labels = {}
    for glyph, guessed in font.to_unicode.items():
        stem = names[glyph].split(".")[0] if glyph < len(names) else ""
        if re.fullmatch(r"uni(0E..)+", stem):
            labels[glyph] = bytes.fromhex(stem.removeprefix("uni")).decode("utf-16-be")
        else:
            labels[glyph] = NAMED_LETTERS.get(stem) or characters.get(stem, guessed)
    rings = {glyph for glyph, text in labels.items() if RING in text}
    sara_aa, sara_am = (names.index(f"uni{ord(vowel):04X}") for vowel in (SARA_AA, SARA_AM))
    labels = {glyph: text.replace(RING, "") for glyph, text in labels.items()} | {sara_am: SARA_AM}
    return Glyphs(labels, rings, sara_aa, sara_am)


def _relabel(cmap: pydyf.Stream, labels: dict[int, str]) -> None:
    entries = [f"<{glyph:04x}> <{text.encode('utf-16-be').hex()}>".encode() for glyph, text in labels.items()]
    blocks = []
    for start in range(0, len(entries), CMAP_BLOCK):
        block = entries[start : start + CMAP_BLOCK]
        blocks += [b"%d beginbfchar" % len(block), *block, b"endbfchar"]
    cmap.stream[cmap.stream.index(b"endcodespacerange") + 1 : cmap.stream.index(b"endcmap")] = blocks


def _alias_sara_am(pdf: pydyf.PDF, font: pydyf.Dictionary, glyphs: Glyphs, widths: dict[int, int]) -> None:
    """Have sara am's code, which shaping never leaves in a text, draw sara aa."""
    if glyphs.sara_aa not in widths:
        return
    codes = range(max(glyphs.labels) + 1)
    drawn = b"".join((glyphs.sara_aa if code == glyphs.sara_am else code).to_bytes(2) for code in codes)
    table = pydyf.Stream([drawn], compress=True)
    pdf.add_object(table)
    font["CIDToGIDMap"] = table.reference
    font["W"].extend([glyphs.sara_am, pydyf.Array([widths[glyphs.sara_aa]])])


def _repaired(operations: list[Any], fonts: dict[bytes, Glyphs]) -> Iterator[Any]:
    """A run of text ends at a change of font (Tf), a move to another place (Tm) or the text's end (ET)."""
    glyphs: Glyphs | None = None
    run: list[bytes] = []
    for operation in operations:
        operator = operation[-2:] if isinstance(operation, bytes) else None
        if operator in (b"Tf", b"Tm", b"ET"):
            if glyphs:
                yield from _repaired_run(run, glyphs)
            run = []
            if operator == b"Tf":
                glyphs = fonts.get(operation.split()[0])
            yield operation
        elif glyphs and (run or operator in (b"TJ", b"Ts")):
            run.append(operation)
        else:
            yield operation


def _repaired_run(run: list[bytes], glyphs: Glyphs) -> list[bytes]:
    letters = []
    after_ring = False

    def recode(string: re.Match[bytes]) -> bytes:
        nonlocal after_ring
        codes = []
        for digits in GLYPH_CODE.findall(string[1]):
            code = int(digits, 16)
            if after_ring and code == glyphs.sara_aa:
                code, after_ring = glyphs.sara_am, False
            after_ring = after_ring or code in glyphs.rings
            codes.append(b"%04x" % code)
            letters.append(glyphs.labels.get(code, ""))
        return b"<%s>" % b"".join(codes)

    run = [HEX_STRING.sub(recode, each) if each.endswith(b"TJ") else each for each in run]
    text = "".join(letters)
    if not THAI_MARK.search(text):
        return run
    # Some readers order glyphs by position, which parts a mark from its letter. So state the whole run.
    return [b"/Span <</ActualText <feff%s>>> BDC" % text.encode("utf-16-be").hex().encode(), *run, b"EMC"]
