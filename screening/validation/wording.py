"""What reading a damage survey says. Stored reports name these keys."""

from codes.wording import Phrase, phrase


def _say(key: str, en: str, th: str) -> Phrase:
    return phrase(f"damage_survey.{key}", en, th)


PGA = _say("pga", "Peak ground acceleration (g)", "ความเร่งสูงสุดของพื้นดิน (g)")
PGV = _say("pgv", "Peak ground velocity (cm/s)", "ความเร็วสูงสุดของพื้นดิน (ซม./วินาที)")
NO_COLUMN = _say(
    "no_column",
    "The file needs a column named severe (true or false), or damage_state. Rename yours, or on the command "
    "line use --map HEADER=severe.",
    "ไฟล์ต้องมีคอลัมน์ชื่อ severe (true หรือ false) หรือ damage_state โปรดเปลี่ยนชื่อคอลัมน์ "
    "หรือใช้ --map HEADER=severe ในบรรทัดคำสั่ง",
)
NO_OUTCOME = _say("no_outcome", "Its damage is unknown.", "ไม่ทราบความเสียหาย")
FOREIGN_PLACE = _say(
    "foreign_place",
    "Provinces and districts that are not known in Thailand are ignored.",
    "ไม่ได้ใช้ชื่อจังหวัดและอำเภอที่ไม่พบในประเทศไทย",
)
UNUSED = _say("unused", "Columns not used: {headers}", "คอลัมน์ที่ไม่ได้ใช้: {headers}")
OF_FIELD = _say("of_field", "{key}: {why}", "{key}: {why}")
OF_ROW = _say("of_row", "Row {row}: {why}", "แถวที่ {row}: {why}")
BAD_PEAK = _say("bad_peak", "Row {row}: {key} is ignored. {why}", "แถวที่ {row}: ไม่ได้ใช้ค่า {key} {why}")
TITLE = _say("title", "Check the methods against real damage", "ตรวจสอบวิธีประเมินกับความเสียหายจริง")
COMPARED = _say(
    "compared", "Buildings compared with their damage: {rows:,}.", "เปรียบเทียบกับความเสียหายจริง {rows:,} อาคาร"
)
GONE = _say("gone", "This comparison has been deleted.", "การเปรียบเทียบนี้ถูกลบแล้ว")
