"""The columns of a list of calls, and its rows' values."""

import re
from dataclasses import replace
from datetime import datetime, timedelta
from typing import Any

from codes.errors import Refused
from codes.facts import FACTS, Fact, Reading
from codes.facts.folding import fold_word
from codes.facts.units import Unit
from codes.facts.values import printable
from codes.wording import phrase
from screening.fieldwork.calls.reading import FIELDS, split_pasted
from screening.files import layout
from screening.files.columns import Plan
from screening.files.declared import DeclaredList, DeclaredRows, Vocabulary
from screening.files.mapping import POSITION, Mapping
from screening.files.rows import Row, RowReader

_TIME = Fact("time", "text", "call", phrase("call_files.time", "Time, if it has its own column"))
COLUMNS = FIELDS | {"time": _TIME, "notes": FACTS["notes"]}

# Model-written. Traffy Fondue's are ticket_id, comment or description, coords and timestamp.
_SYNONYMS = {
    "ticket": "ticket id|ticket no|call id|case id|case no|id|ref|reference|เลขที่เรื่อง|เลขรับแจ้ง|เลขที่รับแจ้ง"
    "|รหัสเรื่อง|หมายเลขเรื่อง|หมายเลขเรื่องแจ้ง|เลขที่คำร้อง|เลขที่อ้างอิง",
    "called_at": "timestamp|date|datetime|date time|date and time|call date|reported|reported at|received"
    "|created at|วันที่|วันเวลา|วันที่แจ้ง|วันที่รับแจ้ง|วันเวลาที่แจ้ง|วันที่และเวลา|วันเดือนปี|ประทับเวลา|การประทับเวลา",
    "time": "call time|เวลา|เวลาแจ้ง|เวลาที่แจ้ง|เวลารับแจ้ง",
    "complaint": "comment|comments|description|details|detail|problem|damage|message|report|รายละเอียด|เรื่อง"
    "|เรื่องที่แจ้ง|เรื่องร้องเรียน|ข้อร้องเรียน|ปัญหา|อาการ|ความเสียหาย|ลักษณะความเสียหาย|รายละเอียดความเสียหาย"
    "|รายละเอียดปัญหา|ข้อความ",
    "collapse": "collapsed|collapse reported|ถล่ม|อาคารถล่ม|พังถล่ม|แจ้งถล่ม",
    "caller_name": "caller|caller name|caller's name|contact|contact name|reporter|reported by|ผู้แจ้ง|ผู้ร้อง"
    "|ชื่อผู้ร้อง|ผู้ติดต่อ|ชื่อผู้ติดต่อ|ชื่อ-สกุล|ชื่อ-นามสกุล|ชื่อ-สกุลผู้แจ้ง",
    "caller_phone": "phone|phone number|phone no|tel|telephone|mobile|contact phone|contact number"
    "|caller's phone|โทร|โทรศัพท์|เบอร์|เบอร์โทร|เบอร์โทรศัพท์|เบอร์ติดต่อ|เบอร์โทรติดต่อ|เบอร์โทรผู้แจ้ง|หมายเลขโทรศัพท์"
    "|มือถือ",
    "name": "building|อาคาร",
    "campus": "place|สถานที่|สถานที่เกิดเหตุ",
    "district": "เขต|เขต/อำเภอ|อำเภอ/เขต",
    "subdistrict": "แขวง|แขวง/ตำบล|ตำบล/แขวง",
    "address": "location|ที่ตั้ง|ที่อยู่อาคาร",
    "occupants": "people|people inside|จำนวนคน",
    "building_reference": "building ref|building id|building code|รหัสอาคาร",
    POSITION: "coords|coordinates|gps|lat long|lat,long|lat,lng|latlng|map|map link|google maps|พิกัด|ตำแหน่ง"
    "|แผนที่|ลิงก์แผนที่",
}
_SERIAL = re.compile(r"\d{5}(\.\d+)?")  # a spreadsheet's date that has lost its format
_BARE_NAME = ("name", "ชื่อ")
_A_PERSON = re.compile(r"นาย|นาง|น\.ส\.|คุณ|(?:mrs?|ms|miss|khun)\b", re.IGNORECASE)

_NO_SUCH_KEY = phrase("call_files.no_such_key", "{key} is not a column of a list of calls.")
_NO_COMPLAINT = phrase(
    "call_files.no_complaint",
    "No column is read as the complaint. Choose one, or reports of collapse will be missed.",
)
_NOT_READ = phrase("call_files.not_read", "These columns are not read: {headers}")


class _CallVocabulary(Vocabulary):
    def values(self, key: str, text: str, decimal: str | None, unit: Unit | None) -> dict[str, Any]:
        return split_pasted(text.strip()) if key == POSITION else super().values(key, text, decimal, unit)


VOCABULARY = _CallVocabulary(COLUMNS, _SYNONYMS)


class CallFile(DeclaredList):
    """Each row's `reading` holds the values that could be read, and its `refusal` the others."""

    facts, vocabulary, no_such_key = COLUMNS, VOCABULARY, _NO_SUCH_KEY

    def plan(self, written: list[str], values: list[list[str]], mapping: Mapping) -> Plan:
        plan = super().plan(written, values, _with_callers_names(written, values, mapping))
        if not any(each.key == "complaint" for each in plan.columns):
            plan.notes.append(_NO_COMPLAINT())
        unread = [each.header for each in plan.columns if each.samples and not (each.key or each.is_result)]
        if unread:
            plan.notes.append(_NOT_READ(headers=list(map(printable, unread))))
        return plan

    def row_reader(self, mapping: Mapping) -> RowReader:
        return _CallRows(
            self.columns, self._fixed_values(mapping), self.positions, VOCABULARY, mapping.decimal
        )


def _with_callers_names(written: list[str], values: list[list[str]], mapping: Mapping) -> Mapping:
    """A column headed only "name" is the caller's, if another names the building or it holds people."""
    bare = [at for at, header in enumerate(written) if fold_word(header) in _BARE_NAME]
    matches = (VOCABULARY.match(header) for at, header in enumerate(written) if at not in bare)
    others = {*(match.key for match in matches if match), *mapping.columns.values()}
    if not bare or "caller_name" in others:
        return mapping
    people = sum(bool(_A_PERSON.match(cell.strip())) for cell in values[bare[0]])
    if others & {"name", "campus"} or 4 * people > len(values[bare[0]]):
        header = layout.distinct_names(written)[bare[0]]
        return replace(mapping, columns={header: "caller_name"} | mapping.columns)
    return mapping


class _CallRows(DeclaredRows):
    def read(self, number: int, cells: list[str]) -> Row:
        values, errors = self._values(cells)
        if _SERIAL.fullmatch(values.get("called_at") or ""):
            values["called_at"] = _as_date(values["called_at"])
        if clock := values.pop("time", None):
            day, clock = values.get("called_at") or "", _as_clock(clock)
            values["called_at"] = day if ":" in day else f"{day} {clock}".strip()
        return Row(number, cells, None, Reading(values, []), Refused(errors) if errors else None)


def _as_date(serial: str) -> str:
    moment = datetime(1899, 12, 30) + timedelta(seconds=round(float(serial) * 86_400))
    return str(moment).removesuffix(" 00:00:00")


def _as_clock(text: str) -> str:
    """A spreadsheet keeps 9:30 as a fraction of a day, and 14.30 as the number 14.3."""
    if not re.fullmatch(r"\d\d?(\.\d+)?", text):
        return text
    if (number := float(text)) < 1:
        return "{}:{:02}".format(*divmod(round(number * 86_400) // 60, 60))
    return f"{number:.2f}"
