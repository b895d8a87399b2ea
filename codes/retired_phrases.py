"""Phrases that only older stored results and revisions name. They are declared so that those still read."""

from codes.wording import phrase

phrase(
    "facts.vertical_understated.moderate",
    "The features recorded make a moderate vertical irregularity, but the surveyor judged there to be "
    "none. The surveyor's judgement is used.",
    "ลักษณะที่บันทึกไว้เข้าข่ายความไม่สม่ำเสมอในแนวดิ่งระดับปานกลาง แต่ผู้สำรวจระบุว่าไม่มี จึงใช้ตามดุลยพินิจของผู้สำรวจ",
)
phrase(
    "facts.vertical_understated.severe",
    "The features recorded make a severe vertical irregularity, but the surveyor judged it to be less. "
    "The surveyor's judgement is used.",
    "ลักษณะที่บันทึกไว้เข้าข่ายความไม่สม่ำเสมอในแนวดิ่งระดับรุนแรง แต่ผู้สำรวจระบุไว้ต่ำกว่านั้น จึงใช้ตามดุลยพินิจของผู้สำรวจ",
)
phrase(
    "facts.plan_understated",
    "The features recorded make a plan irregularity, but the surveyor judged there to be none. "
    "The surveyor's judgement is used.",
    "ลักษณะที่บันทึกไว้เข้าข่ายความไม่สม่ำเสมอในแนวราบ แต่ผู้สำรวจระบุว่าไม่มี จึงใช้ตามดุลยพินิจของผู้สำรวจ",
)
phrase(
    "next.reconcile",
    "Look again at the irregularities: the overall judgement is milder than the features recorded.",
    "ตรวจสอบความไม่สม่ำเสมออีกครั้ง เพราะข้อสรุปของผู้สำรวจเบากว่าลักษณะที่บันทึกไว้",
)
phrase(
    "facts.short_columns_unstated",
    "A short column area is given, but “Short columns” is not answered yes, so methods that ask only that "
    "question do not count them.",
    "มีการระบุพื้นที่หน้าตัดเสาสั้น แต่ข้อ “เสาสั้น” ไม่ได้ตอบว่าใช่ วิธีประเมินที่ใช้เฉพาะคำตอบข้อนี้จึงไม่นับเสาสั้น",
)
phrase(
    "ncree.no_short_area",
    "Short columns were seen, but their area is given as 0, so the score does not reflect them.",
    "พบเสาสั้นแต่ระบุพื้นที่เสาสั้นเป็น 0 คะแนนจึงไม่ได้สะท้อนข้อนี้",
)
