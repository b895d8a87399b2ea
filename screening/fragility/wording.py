"""What the jobs say. Stored jobs name these keys."""

from codes.wording import phrase

NOT_SURVEYED = phrase("curves.not_surveyed", "It has no current survey.", "อาคารนี้ไม่มีผลสำรวจปัจจุบัน")
WHOLE_CAMPUS = phrase(
    "curves.whole_campus",
    "It is a record of a whole campus, not of one building.",
    "เป็นข้อมูลของทั้งกลุ่มอาคาร ไม่ใช่อาคารหลังเดียว",
)
ABOUT = phrase("curves.about", "{subject}: {why}", "{subject}: {why}")
BOTH = phrase("curves.both", "{first} {second}", "{first} {second}")
CRASHED = phrase(
    "curves.crashed",
    "The simulation failed. Whoever runs the server can find why in the log.",
    "การจำลองล้มเหลว ผู้ดูแลเซิร์ฟเวอร์ดูสาเหตุได้ในบันทึกของระบบ",
)
GONE = phrase(
    "curves.gone",
    "The building or its survey was removed before the run ended.",
    "อาคารหรือผลสำรวจถูกนำออกก่อนการคำนวณเสร็จ",
)
NO_SUITE = phrase("curves.no_suite", "The suite of records was not found.", "ไม่พบชุดคลื่นแผ่นดินไหวนี้")
SUITE_RETIRED = phrase(
    "curves.suite_retired",
    "Its curves were left as they are: their records are retired. Choose others to run it again.",
    "คงเส้นโค้งเดิมไว้ เพราะชุดคลื่นที่ใช้ถูกเลิกใช้แล้ว โปรดเลือกชุดคลื่นอื่นเพื่อคำนวณใหม่",
)
EDIT_OUTDATED = phrase(
    "curves.edit_outdated",
    "The model that {name} edited is kept, but the surveyed structure has changed since. Check the model "
    "on the building's page.",
    "คงแบบจำลองที่ {name} แก้ไขไว้ แต่โครงสร้างตามผลสำรวจเปลี่ยนไปแล้ว โปรดตรวจสอบแบบจำลองที่หน้าอาคาร",
)
RAN = phrase(
    "curves.ran",
    "Buildings with curves: {made:,} of {asked:,}. New simulations: {computed:,}.",
    "ได้เส้นโค้งแล้ว {made:,} จาก {asked:,} อาคาร จำลองใหม่ {computed:,} ครั้ง",
)
EXPORTED = phrase("curves.exported", "Buildings in the file: {count:,}.", "ไฟล์นี้มีข้อมูล {count:,} อาคาร")
NONE_EXPORTED = phrase(
    "curves.none_exported",
    "None of these buildings has curves that this file can hold.",
    "ไม่มีอาคารใดในรายการนี้ที่มีเส้นโค้งซึ่งส่งออกเป็นไฟล์นี้ได้",
)
STALE = phrase(
    "curves.stale",
    "Its curves are stale: the survey or the method has changed. Run it again.",
    "เส้นโค้งล้าสมัยเพราะผลสำรวจหรือวิธีคำนวณเปลี่ยนไป โปรดคำนวณใหม่",
)
NOT_FITTED = phrase(
    "curves.not_fitted",
    "A damage state has no fitted curve, and OpenQuake needs all four.",
    "มีระดับความเสียหายที่หาเส้นโค้งไม่ได้ แต่ OpenQuake ต้องใช้ครบทั้งสี่ระดับ",
)
