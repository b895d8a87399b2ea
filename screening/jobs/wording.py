"""Why a job was refused or failed. Stored as messages, so that each reads in either language."""

from codes.wording import phrase

TOO_BIG = phrase(
    "jobs.too_big",
    "This asks for {size:,} {unit}; the limit for one job is {limit:,}. Split it into smaller parts.",
    "งานนี้มีขนาด {size:,} {unit} เกินขีดจำกัด {limit:,} ต่อหนึ่งงาน โปรดแบ่งเป็นงานย่อย",
)
NOTHING_TO_DO = phrase("jobs.nothing_to_do", "There is nothing to work on.", "ไม่มีรายการให้ดำเนินการ")
NOT_ALLOWED = phrase(
    "jobs.not_allowed",
    "The person who started this job is no longer allowed to run it.",
    "ผู้สั่งงานนี้ไม่มีสิทธิ์สั่งงานประเภทนี้แล้ว",
)
UNKNOWN_KIND = phrase(
    "jobs.unknown_kind",
    "The worker does not know this kind of job. It may be running another version.",
    "ตัวประมวลผลไม่รู้จักงานประเภทนี้ อาจเป็นเพราะใช้โปรแกรมคนละรุ่น",
)
CRASHED = phrase(
    "jobs.crashed",
    "The program met an unexpected error. Whoever runs the server can find it in the log under {uid}.",
    "โปรแกรมเกิดข้อผิดพลาดที่ไม่คาดคิด ผู้ดูแลเซิร์ฟเวอร์ดูรายละเอียดได้ในบันทึกของระบบด้วยรหัส {uid}",
)
WORKER_DIED = phrase(
    "jobs.worker_died",
    "The worker stopped during each of {attempts} attempts. Memory may have run out: try a smaller job.",
    "ตัวประมวลผลหยุดกลางคันทั้ง {attempts} ครั้งที่ลอง อาจเป็นเพราะหน่วยความจำไม่พอ โปรดลองลดขนาดงาน",
)
TIMED_OUT = phrase(
    "jobs.timed_out",
    "The job was stopped at its time limit of {minutes:,} min. What it had saved is kept. Try a smaller job.",
    "งานถูกหยุดเมื่อครบเวลาที่กำหนด {minutes:,} นาที ส่วนที่บันทึกแล้วยังอยู่ครบ โปรดลองลดขนาดงาน",
)
REASONS = phrase("jobs.reasons", "{reasons}", "{reasons}")
