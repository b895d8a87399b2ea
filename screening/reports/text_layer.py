"""Make a PDF's Thai text searchable and copyable.

WeasyPrint labels each glyph with the text of the first cluster that it was seen in. Thai stacks several glyphs
in a cluster, so copied text comes out with letters swapped and doubled. Sarabun names each glyph after its
character, which gives the true labels. Sara am (ำ) is drawn as a ring and a sara aa (า): that sara aa gets a
code of its own, labelled ำ, and the ring gets no label. The drawn page does not change.
"""

import re
from dataclasses import dataclass
from typing import Any

import pydyf
from django.conf import settings
from fontTools.ttLib import TTFont

RING, SARA_AA, SARA_AM = "\u0e4d", "\u0e32", "\u0e33"
# Variants of letters whose glyph names hold no code point.
NAMED_LETTERS = {
    "yoYingthai": "ญ",
    "doChadathai": "ฎ",
    "toPatakthai": "ฏ",
    "thoThanthai": "ฐ",
    "loChulathai": "ฬ",
}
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
            _recode_sara_am(entry.stream, repaired)


def _resolve(pdf: pydyf.PDF, reference: bytes) -> Any:
    return pdf.objects[int(reference.split()[0])]


def _glyphs(font: Any) -> Glyphs:
    original = TTFont(settings.FONT_DIR / f"Sarabun-{'Bold' if font.weight > 500 else 'Regular'}.ttf")
    names = original.getGlyphOrder()
    characters = {name: chr(code) for code, name in sorted(original.getBestCmap().items(), reverse=True)}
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


def _recode_sara_am(operations: list[bytes], fonts: dict[bytes, Glyphs]) -> None:
    glyphs: Glyphs | None = None
    after_ring = False

    def recode(string: re.Match[bytes]) -> bytes:
        nonlocal after_ring
        assert glyphs
        codes = []
        for digits in re.findall(rb".{4}", string[1]):
            code = int(digits, 16)
            if after_ring and code == glyphs.sara_aa:
                code, after_ring = glyphs.sara_am, False
            after_ring = after_ring or code in glyphs.rings
            codes.append(b"%04x" % code)
        return b"<%s>" % b"".join(codes)

    for place, operation in enumerate(operations):
        if not isinstance(operation, bytes):
            continue
        if operation.endswith(b" Tf"):
            glyphs, after_ring = fonts.get(operation.split()[0]), False
        elif glyphs and operation.endswith(b"TJ"):
            operations[place] = re.sub(rb"<([0-9a-f]*)>", recode, operation)
