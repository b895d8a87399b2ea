"""Names and addresses without the differences of spelling, and with all that tells two buildings apart."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from codes.facts.folding import ARABIC_DIGITS

_INVISIBLE = re.compile("[\xad\u200b-\u200f\u2060\ufeff]")


def plain(text: str) -> str:
    """Lower case, with one way to type each digit and Thai vowel. Spaces stay."""
    text = unicodedata.normalize("NFKC", _INVISIBLE.sub("", text)).lower().translate(ARABIC_DIGITS)
    text = re.sub("\u0e4d([่-๋])า", "\\1\u0e4dา", text).replace("\u0e4dา", "ำ")
    return " ".join(text.replace("เเ", "แ").split())


_SPOKEN = dict(
    zip(["เอ", "บี", "ซี", "ดี", "อี", "เอฟ", "หนึ่ง", "สอง", "สาม", "สี่", "ห้า"], "abcdef12345", strict=True)
)
_SPOKEN |= dict(zip(["one", "two", "three", "four", "five", "ii", "iii", "iv"], "12345234", strict=True))
_BLOCK_WORD = r"(?:อาคาร(?:เรียน)?|ตึก|ทาวเวอร์|บล็อก|\b(?:tower|building|bldg|block))"
_BLOCK = re.compile(
    rf"{_BLOCK_WORD}\.? ?(?:ที่|no\.?)? ?({'|'.join(_SPOKEN)}|[a-z]\d{{0,2}}|\d{{1,2}}[a-z]?|[ก-ง])"
    # In Thai a word may follow with no space, but a vowel or a final consonant means another word.
    r"(?:(?<=[a-z\d])(?![a-z\d/])|(?![ก-๛])|(?=มี|ร้าว|ชั้น|ถล่ม|เสา|ผนัง))"
)
# "ตึก 8 ชั้น" has eight storeys, and "the building I live in" has no letter.
_NOT_A_BLOCK = re.compile(
    r"\d+ ?(?:ชั้น(?! ?\d)|หลัง|คูหา|-?stor|floors)|i\b|a (?:few|lot|bit|little|big|large)\b"
)
_FLOOR = re.compile(r"(?:ชั้น|ห้อง|\b(?:floor|fl\.?|room|unit)) ?(?:ที่)? ?\d[\d/-]*|\d+(?:st|nd|rd|th) floor")
_SHORT = {
    re.compile(r"(?<![ก-๛])(?:ร\.? ?ร\.|รร )"): "โรงเรียน",
    re.compile(r"(?<![ก-๛])(?:ร\.? ?พ\.|รพ )"): "โรงพยาบาล",
    re.compile(r"อ[พป]าร์?[ทต]เม้?น[ทต]?์?"): "อพาร์ตเมนต์",
}
_KINDS = {
    "condo": re.compile(r"คอนโด(?:มิเนีย่?ม)?|อาคารชุด|\bcondo(?:minium)?\b"),
    "tower": re.compile(r"ทาวเวอร์|\btower\b"),
}
_FILLER = re.compile(r"อาคาร(?:เรียน)?|ตึก|เดอะ|\b(?:the|building|bldg)\b")
_MARK = re.compile(r"\d+|(?<![a-z'’])[a-z](?![a-z])|(?<![ก-๛])[ก-ฮ](?![ก-๛])")
_SILENT = re.compile(r"[ก-ฮ][ิุ]?์|[็-๋ฯ]|[^\wก-๛]|_")
_SAME_SOUND = str.maketrans("ศษณญธฑฒภฬฏฎฆใ", "สสนยทททพลตดคไ")


def _sound(text: str) -> str:
    return re.sub(r"(\D)\1+", r"\1", _SILENT.sub("", text).translate(_SAME_SOUND))


def _any_of(words: str) -> str:
    return "|".join(map(_sound, words.split()))


# Names that many buildings of one district share: a kind of building, a chain, a housing estate.
_COMMON = re.compile(
    "(?:{})*$|{}".format(
        _any_of(
            "บ้าน พัก อาศัย หอ แถว พาณิชย์ ทาวน์เฮ้าส์ ทาวน์โฮม อพาร์ตเมนต์ แฟลต โรงเรียน โรงพยาบาล โรงแรม "
            "โรงงาน โรงอาหาร ประชุม สำนักงาน ออฟฟิศ จอดรถ วัด ตลาด ห้าง ร้าน ค้า โกดัง ของ ฉัน ผม เรา เดี่ยว "
            "ชั้น สูง เก่า ใหม่ ไม่ทราบ ไม่ระบุ ไม่มี ชื่อ อำนวยการ อเนกประสงค์ ที่ ประชาชน เช่า "
            "my our house home apartment flat office school hospital hotel shop "
            "dormitory factory main old new private residence unknown none"
        ),
        _any_of(
            "หมู่บ้าน ชุมชน การเคหะ เซเว่น โลตัส บิ๊กซี ธนาคาร ปั๊ม eleven seveneleven lotus bigc familymart "
            "mooban moobaan village"
        ),
    )
)


class Name(NamedTuple):
    words: str  # empty for a name that many buildings share
    common: str  # such a name
    marks: tuple[str, ...]  # its numbers and letters: Tower A is never Tower B
    kind: str


@lru_cache(maxsize=50_000)
def read_name(name: str, block: str = "") -> Name:
    text = _FLOOR.sub(" ", plain(name))
    for short, full in _SHORT.items():
        text = short.sub(full, text)
    text = _BLOCK.sub(lambda found: f" {_SPOKEN.get(found[1], found[1])} ", text)
    kind = next((kind for kind, words in _KINDS.items() if words.search(text)), "")
    for pattern in (*_KINDS.values(), _FILLER):
        text = pattern.sub(" ", text)
    text = " ".join(_SPOKEN.get(word, word) for word in text.split())
    marks, extra = _MARK.findall(text), _MARK.findall(block.lower())
    words = _sound(_MARK.sub("", text))
    is_common = len(words) < 3 or _COMMON.match(words)
    marks += extra if marks[len(marks) - len(extra) :] != extra else []
    return Name("" if is_common else words, words if is_common else "", tuple(marks), kind)


def block_in(text: str, name: str) -> str:
    """The towers or numbered buildings that a complaint or an address speaks of, and the name does not."""
    text = plain(text)
    found = (each for each in _BLOCK.finditer(text) if not _NOT_A_BLOCK.match(text, each.start(1)))
    blocks = {_SPOKEN.get(each[1], each[1]) for each in found}
    named = set(read_name(name).marks) if blocks else set()
    return ", ".join(sorted(each for each in blocks if not set(_MARK.findall(each)) <= named)[:4]).upper()


_NUMBER = re.compile(r"(?:(?:บ้าน)?เลขที่|no\.?)? ?(\d+(?:[/-]\d+)*)")
_SUBDISTRICT = re.compile(r"(?:แขวง|ตำบล|(?<![ก-๛])ต\.) ?([ก-๛]+?)(?=เขต|อำเภอ|อ\.|[^ก-๛]|$)")
_WIDER = re.compile(
    r"(?:แขวง|ตำบล|เขต|อำเภอ|จังหวัด|กรุงเทพ|กทม|(?<![ก-๛])[ตอจ]\.|\b(?:bangkok|khet|\d{5})\b).*"
)
_STREET_WORDS = {
    re.compile(r"ถนน|(?<![ก-๛])ถ\.|\b(?:road|rd|thanon)\b|ที่(?= ?\d)"): "",
    re.compile(r"(?<![ก-๛])ซ\."): "ซอย",
    re.compile(r"(?<![ก-๛])ม\.(?= ?\d)|\bmoo\b"): "หมู่",
}


class Address(NamedTuple):
    number: str
    street: str
    subdistrict: str

    @property
    def key(self) -> str:
        """Empty unless it names one plot of a district. Every subdistrict has a 12 หมู่ 3."""
        is_rural = not self.street.removeprefix("หมู").strip("0123456789#")
        if not self.number or (is_rural and not (self.street and self.subdistrict)):
            return ""
        return f"{self.number} {self.street} {self.subdistrict * is_rural}"


@lru_cache(maxsize=50_000)
def read_address(address: str) -> Address:
    text = _BLOCK.sub(" ", _FLOOR.sub(" ", plain(address))).strip(" ,")
    number, subdistrict = _NUMBER.match(text), _SUBDISTRICT.search(text)
    street = _WIDER.sub("", text[number.end() :] if number else text)
    for words, usual in _STREET_WORDS.items():
        street = words.sub(usual, street)
    # Each number is closed, so that soi 1 is not the start of soi 11.
    street = "".join(part + "#" if part.isdigit() else _sound(part) for part in re.split(r"(\d+)", street))
    return Address(number[1] if number else "", street, _sound(subdistrict[1]) if subdistrict else "")
