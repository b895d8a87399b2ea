"""What a complaint's words report, in Thai or English. The word lists are our own, and model-written.

A missed collapse is worse than a false alarm, so only the words right before one can cancel it.
"""

import re
from typing import NamedTuple

from screening.fieldwork.calls.naming import plain
from screening.fieldwork.models.calls import Severity

_LOOKED_BACK = 60  # characters


def _pattern(text: str) -> re.Pattern[str]:
    """Spelt as a complaint will be, in lower case, so it can hold no capital escape."""
    return re.compile(plain(text))


_COLLAPSE = _pattern(
    r"(?:พัง)?(?:ถล่ม|(?<!ร)ถลม|ทล่ม)|พัง(?:ทลาย|ลง|ครืน|ราบ|ยับ|ทั้ง|หมด|ทับ)|(?:ทรุด|ยุบ)(?:ตัว)?ลง(?:มา|ไป)|วิบัติ"
    r"|ล้มทับ|เหลือแต่ซาก|หายไปทั้ง|พื้น.{0,10}ทะลุ|(?:ทางเชื่อม|บันได|ระเบียง).{0,15}(?:ขาด|ตกลง)"
    r"|(?:ตึก|อาคาร|บ้าน|หลังคา|คอนโด|โรงเรียน|โรงงาน|หอพัก|โครงสร้าง)"
    # The building's own name may come between, but no word for one of its parts.
    r"(?: ?[a-z\d]+ ?)?(?:(?!ไม่|จะ|ฝ้า|เพดาน|ผนัง|ประตู|หน้าต่าง"
    r"|กระจก|กระเบื้อง|ลิฟ|ท่อ|รั้ว|ของ)[^ ]){0,15}? ?"
    r"(?:พัง|ล้ม|ยุบ|โค่น|หัก)|(?:ตึก|อาคาร|บ้าน)(?:ร่วง|หล่น)ลง|ทับชั้น|ซ้อนทับกัน"
    r"|\bcoll?apse?(?:d|s|ing)?\b|\bcav(?:ed|e|ing)[ -]in\b"
    r"|\b(?:pancaked|flattened|toppled|destroyed|crumbled)\b"
    r"|\b(?:came|come|coming|fell|fallen|falling|went) (?:crashing )?down\b(?! the stairs)"
    r"|\bg(?:ave|iven) way\b"
    r"|\b(?:building|house|tower|roof|block|floors?|storeys?|slab)"
    r" (?:has |just )?(?:fell|fallen|(?:is|are|was|were) (?:down|gone|crushed|on the ground))\b"
)
_TRAPPED = _pattern(
    r"(?:ติด(?:อยู่|ค้าง)?(?:ใต้|ข้างใน|ด้านใน|ภายใน|ใน(?:ตึก|อาคาร|ซาก|ห้อง|บ้าน))|คนติด(?!ต่อ|ตั้ง|ตาม))(?!.{0,12}ลิฟ)"
    r"|ซาก(?:ตึก|อาคาร|ปรัก)|ใต้ซาก|(?:ถูก|โดน).{0,10}ทับ|ทับคน|เสียชีวิต|สูญหาย|คนตาย|ออก(?:มา)?ไม่ได้"
    r"|\b(?:(?:stuck|pinned) (?:under|inside)|killed|people missing|can(?:no|['’])?t get out)\b"
    r"|\b(?:trapped|buried)\b(?! in(?:side)? (?:the |a |an )?(?:lift|elevator))|\brubble\b"
)
_DENIED = _pattern(
    r"(?:(?<!หรือ)ไม่(?:ได้|มี|พบ|ถึงกับ|ถึงขั้น|การ|ใคร|คน|ผู้|รอย|ส่วนใด|อะไร)*"
    r"|(?:\bno|\bnot|n['’]t|\bnever|\bwithout|\bnothing|\bnobody|\bno[ -]one)"
    r"(?: (?:signs? of|any|been|yet|a|is|are|was|has|people|visible))* )$"
)
_FEARED = _pattern(
    r"(?:(?<!กำลัง)(?<!ใกล้)(?<!น่า)(?<!คง)จะ(?:เกิดการ)?|อาจ|เสี่ยง(?:ต่อการ)?"
    r"|(?:กลัว|เกรง|กังวล|หวั่น)(?:ว่า)?(?:ตึก|อาคาร|บ้าน|มัน)?"
    r"|\b(?:might|may|could|will|would|going to|afraid of|fear of|risk of|danger of)(?: it)? )$"
)
# A ceiling that falls is no collapse, unless it is one item of a list ("floor and ceiling collapsed").
# บ้านปูน is a house of concrete, not its plaster.
_A_FITTING = _pattern(
    r"(และ|กับ|ทั้ง|(?:ตึก|อาคาร|บ้าน)(?=ปูน|กระจก)|\band (?:the )?)?"
    r"(?:(?:ฝ้า|เพดาน|กระเบื้อง|ปูน|รั้ว|กระจก|ป้าย|ชั้นวาง(?:ของ)?|โคมไฟ)+"
    r"(?: ?(?:ชั้น ?\d+|ใน|ห้อง(?:น้ำ|นอน|ครัว|เรียน)?|บางส่วน|ได้|ร่วง|หลุด))* ?"
    r"|\b(?:ceilings?|tiles?|plaster|fences?|glass|signs?|shel(?:f|ves)|panels?|lights?)"
    r"(?: (?:has|have|had|is|are|partly|partially|just))* )$"
)
_MEMBER = "เสา(?!ร์|ไฟ)|คาน|โครงสร้าง|ผนังรับแรง"
_SIGNS = {
    Severity.STRUCTURE: _pattern(
        rf"(?:{_MEMBER})(?:(?!ไม่|ปกติ).){{0,20}}?(?:ร้าว|แตก|หัก|ระเบิด|โก่ง|แอ่น|เสียหาย|กะเทาะ)"
        rf"|(?:ร้าว|แตก)(?:ที่|ตรง|บริเวณ|ตาม|ใน|บน)+(?:{_MEMBER})|เอียง|ทรุด|เห็นเหล็ก|เหล็ก(?:เส้น)?โผล่"
        r"|\b(?:columns?|beams?|pillars?|structur(?:e|al))\b(?:(?!\bnot?\b|fine).){0,30}?"
        r"\b(?:crack|damag|broke|buckl|burst|spall|crush)|\b(?:crack|damag|broken)\w* (?:\w+ ){0,3}"
        r"(?:column|beam|pillar)|\b(?:lean(?:s|ing)|tilt(?:s|ed|ing)?|sinking|sagging|rebars?)\b"
    ),
    Severity.FALLING: _pattern(
        r"ร่วง|หล่น|หลุด|ตกลงมา|พัง|แก๊ส|ไฟไหม้|บาดเจ็บ|กระจกแตก|\b(?:fell|fall(?:en|ing)|loose|gas|fire|injured)\b"
    ),
    Severity.CRACKS: _pattern(r"ร้าว|แตก|แยก|\bcrack"),
}
_USES = {
    "hospital": _pattern(r"โรงพยาบาล|(?<![ก-๛])ร\.?พ\.|\bhospital\b"),
    "school": _pattern(r"โรงเรียน|อาคารเรียน|(?<![ก-๛])ร\.?ร\.|\bschool\b"),
}


class Report(NamedTuple):
    collapse: bool
    severity: Severity


def read_complaint(complaint: str) -> Report:
    text = plain(complaint)
    severity = next((each for each, signs in _SIGNS.items() if _before_each(signs, text)), Severity.UNCLEAR)
    collapse = bool(_before_each(_TRAPPED, text))
    for before in _before_each(_COLLAPSE, text):
        if ((fitting := _A_FITTING.search(before)) and not fitting[1]) or _FEARED.search(before):
            severity = max(severity, Severity.FALLING)
        else:
            collapse = True
    return Report(collapse, severity)


def use_in(name: str) -> str:
    """For a building that the inventory does not know."""
    text = plain(name)
    return next((use for use, words in _USES.items() if words.search(text)), "")


def _before_each(words: re.Pattern[str], text: str) -> list[str]:
    """The text that leads up to each mention that is not denied."""
    leads = (text[max(0, found.start() - _LOOKED_BACK) : found.start()] for found in words.finditer(text))
    return [lead for lead in leads if not _DENIED.search(lead)]
