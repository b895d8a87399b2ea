"""A file's cells, turned into the JSON values that `read_facts` takes."""

import re
from typing import Any

from codes.errors import Refused
from codes.facts.catalogue import FACTS, LEVEL2_CAPS
from codes.facts.dates import parse_year
from codes.facts.display import NO, NOTHING_FOUND, YES
from codes.facts.folding import fold, fold_word
from codes.facts.model import Fact
from codes.facts.numbers import parse_number
from codes.facts.units import Unit
from codes.facts.values import not_a_choice, shown
from codes.wording import phrase

_NOT_YES_OR_NO = phrase(
    "facts.not_yes_or_no", "{value} is not yes or no. Leave the cell empty when it is unknown."
)
_ROUNDED_REFERENCE = phrase(
    "facts.rounded_reference",
    "{value} is a long code that a spreadsheet has rounded. Format the column as text and enter it again.",
)

_CHOICES = {
    key: {
        fold_word(name): choice.value
        for choice in fact.choices
        for name in (choice.value, choice.label.en, choice.label.th)
    }
    | {choice.value: choice.value for choice in fact.choices}
    for key, fact in FACTS.items()
}
# Passed on, for read_facts to say why a cap is not a finding.
_CHOICES["level2"].update({fold_word(cap): cap for cap in LEVEL2_CAPS})
_OTHER_NAMES_OF_USES = {
    "school": "โรงเรียน อาคารเรียน วิทยาลัย มหาวิทยาลัย university college",
    "hospital": "รพ. สถานพยาบาล",
    "assembly": "วัด ศาสนสถาน มัสยิด โบสถ์ หอประชุม temple mosque church",
    "nursery": "ศูนย์พัฒนาเด็กเล็ก ศูนย์เด็กเล็ก",
    "emergency": "สถานีดับเพลิง fire_station",
    "market": "ตลาด ศูนย์การค้า ห้างสรรพสินค้า mall",
    "museum": "พิพิธภัณฑ์",
    "library": "ห้องสมุด",
    "government": "สถานที่ราชการ",
    "apartment": "หอพัก อาคารชุด คอนโด คอนโดมิเนียม อพาร์ตเมนต์ แฟลต condominium dormitory",
    "house": "บ้าน บ้านพัก บ้านเดี่ยว",
    "office": "อาคารสำนักงาน",
    "shop": "ร้านค้า ตึกแถว อาคารพาณิชย์ shophouse",
    "industrial": "โรงงาน คลังสินค้า โกดัง factory warehouse",
}
_CHOICES["use"].update(
    {fold_word(name): use for use, names in _OTHER_NAMES_OF_USES.items() for name in names.split()}
)
# Model-written, after the words of EMS-98 and Hazus.
_OTHER_NAMES_OF_DAMAGE = {
    "none": "no undamaged intact ไม่มี ไม่มีความเสียหาย ไม่พบความเสียหาย",
    "light": "minor slight เล็กน้อย น้อย",
    "moderate": "medium ปานกลาง",
    "severe": "heavy very_heavy major extensive serious รุนแรง หนัก มาก",
    "collapsed": "collapse partial_collapse total_collapse partly_collapsed partially_collapsed destroyed "
    "destruction พังถล่ม ถล่ม พังทลาย พังถล่มบางส่วน",
}
_CHOICES["damage_state"].update(
    {
        fold_word(form.format(name)): state
        for state, names in _OTHER_NAMES_OF_DAMAGE.items()
        for name in names.split()
        for form in ("{}", "{} damage", "{}ly damaged", "เสียหาย{}")
    }
    | {"heavilydamaged": "severe"}
)
# Damage surveys often give a state by its first letter.
_CHOICES["damage_state"].update({each.value[0]: each.value for each in FACTS["damage_state"].choices})
# An x is neither: it is a tick to some and a cross to others.
_BOOLEANS = {
    fold(word): answer
    for answer, words in (
        (True, f"{YES.en} {YES.th} true t y 1 1.0 มี จริง พบ ✓ ✔ ☑ ✅ √"),
        (False, f"{NO.en} {NO.th} false f n 0 0.0 ไม่มี ไม่ เท็จ ไม่พบ ✗ ✘ ❌"),
    )
    for word in words.split()
}
_EMPTY_LIST = {fold(word) for word in ("none", "ไม่มี", NOTHING_FOUND.en, NOTHING_FOUND.th)}
_UNKNOWN = {"-", "--", "---", "–", "—", "?", "n/a", "n.a.", "na", "null", "unknown"}
_UNKNOWN |= {"ไม่ทราบ", "ไม่ระบุ", "ไม่มีข้อมูล"}
_SCIENTIFIC = re.compile(r"\d[.,]\d+E\+\d\d")


def says_unknown(text: str) -> bool:
    return text.lower() in _UNKNOWN


def parse_cell(key: str, text: str, decimal: str | None = ".", unit: Unit | None = None) -> Any:
    """One cell's JSON value, None when it is unknown. Ranges and places are left to `read_facts`."""
    fact = FACTS[key]
    text = text.strip()
    if not text:
        return None
    if key == "damage_date" and says_unknown(text):
        return None
    if fact.kind == "text":
        return _reference(text) if key == "reference" else text
    if says_unknown(text):
        return _CHOICES[key].get(fold_word(text))
    if key == "storeys" and text == "ชั้นเดียว":  # "a single storey": one is seldom written as a number
        return 1
    match fact.kind:
        case "number" | "integer":
            return parse_number(fact, text, decimal, unit)
        case "year":
            return parse_year(fact, text, unit)
        case "boolean":
            return parse_boolean(key, text)
        case "choice":
            return _choice(fact, text)
        case "choices":
            return _choices(fact, text)
    return text


def _reference(text: str) -> str | None:
    if _SCIENTIFIC.fullmatch(text):
        raise Refused.field("reference", _ROUNDED_REFERENCE(value=shown(text)))
    return None if says_unknown(text) else text


def parse_boolean(key: str, text: str) -> bool:
    answer = _BOOLEANS.get(text)
    if answer is None and (answer := _BOOLEANS.get(fold(text).rstrip("\ufe0f"))) is None:
        raise Refused.field(key, _NOT_YES_OR_NO(value=shown(text)))
    return answer


def _choice(fact: Fact, text: str) -> str:
    values = _CHOICES[fact.key]
    value = values.get(text) or values.get(fold_word(text))
    if value is None:
        raise Refused.field(fact.key, not_a_choice(fact, text))
    return value


def _choices(fact: Fact, text: str) -> list[str]:
    if fold(text) in _EMPTY_LIST:
        return []
    # A cell of separators alone must not read as "done, with nothing found".
    names = [name.strip() for name in text.split(";") if name.strip()] or [text]
    return [_choice(fact, name) for name in names]
