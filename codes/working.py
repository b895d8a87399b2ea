"""The lines of a calculation, and how far each can be trusted."""

from typing import Any, Literal, TypedDict

from codes.wording import Message, Phrase, phrase

PROVENANCE: dict[str, Phrase] = {
    name: phrase(f"provenance.{name}", en, th)
    for name, en, th in [
        ("source", "read in the source", "อ่านจากเอกสารต้นทาง"),
        ("official", "from the official table, as vouched for", "จากตารางทางการ ตามที่มีผู้รับรอง"),
        ("corrected", "your organisation's correction, not official", "หน่วยงานแก้ไขเอง ไม่ใช่ค่าทางการ"),
        ("study", "read in Panyaroj (2023)", "อ่านจากงานวิจัย Panyaroj (2023)"),
        ("bridge_study", "read in a Thai highway-bridge study", "อ่านจากงานวิจัยสะพานทางหลวงของไทย"),
        ("transcribed", "from public transcriptions", "จากสำเนาถอดความสาธารณะ"),
        ("one_source", "from one public transcription", "จากสำเนาถอดความแหล่งเดียว"),
        ("borrowed", "borrowed from another method", "ยืมค่าจากวิธีอื่น"),
        ("recalled", "recalled, not checked", "จากความจำ ยังไม่ได้ตรวจสอบ"),
        ("decision", "our own decision", "ผู้พัฒนากำหนดเอง"),
        ("surveyed", "as stated", "ตามข้อมูลที่ระบุ"),
        ("computed", "computed", "คำนวณ"),
    ]
}

# A result that rests on one of these is provisional.
UNVERIFIED = frozenset({"borrowed", "recalled", "corrected"})

OFFICIAL = frozenset({"official", "source"})

# How a line enters the running figure: "" starts one or states an input, "=" gives an outcome.
Operator = Literal["", "+", "×", "÷", "="]


class Step(TypedDict):
    label: Message
    operator: Operator
    value: Any  # a number, or a message for a named outcome such as a region
    source: Message | str  # the clause, table cell or formula
    provenance: str  # a key of PROVENANCE


class Assumption(TypedDict):
    fact: str
    value: Any
    text: Message


def step(label: Message, operator: Operator, value: Any, source: Message | str, provenance: str) -> Step:
    return {"label": label, "operator": operator, "value": value, "source": source, "provenance": provenance}
