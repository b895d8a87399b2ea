from codes.wording import phrase

ALREADY_IMPORTED = phrase(
    "imports.already_imported",
    "This file has been imported. To import it again, upload it again.",
    "นำเข้าไฟล์นี้แล้ว หากต้องการนำเข้าอีกครั้ง ให้อัปโหลดไฟล์ใหม่",
)
NOTHING_TO_UNDO = phrase(
    "imports.nothing_to_undo",
    "Only a finished import can be undone, and only once.",
    "ย้อนกลับได้เฉพาะการนำเข้าที่เสร็จแล้ว และทำได้ครั้งเดียว",
)
UNDO_LATER_FIRST = phrase(
    "imports.undo_later_first",
    "Undo {name} first: it came later, and may name the same records.",
    "โปรดย้อนกลับ {name} ก่อน เพราะนำเข้าทีหลังและอาจมีรายการเดียวกัน",
)
NO_GOOD_ROW = phrase("imports.no_good_row", "The file has no row that can be imported.", "ไฟล์นี้ไม่มีแถวที่นำเข้าได้")
INTERRUPTED = phrase(
    "imports.interrupted",
    "The import stopped before its end, so nothing was changed. It is safe to run it again.",
    "การนำเข้าหยุดก่อนเสร็จ จึงไม่มีข้อมูลใดเปลี่ยนแปลง สั่งนำเข้าอีกครั้งได้",
)
LOCK_LOST = phrase(
    "imports.turn_lost",
    "This work stalled, and another import took over. Nothing was changed: run it again.",
    "งานนี้หยุดค้างและมีการนำเข้าอื่นทำงานแทน ไม่มีข้อมูลใดเปลี่ยนแปลง โปรดสั่งอีกครั้ง",
)
AMBIGUOUS = phrase(
    "imports.ambiguous",
    "Stored buildings have the same name, district and subdistrict ({references}), and it is unclear which "
    "this row means. In a reference column, give that building's reference, or a new one for a new building.",
    "มีอาคารในระบบที่ชื่อ อำเภอ และตำบลเดียวกัน ({references}) และไม่ชัดเจนว่าแถวนี้หมายถึงอาคารใด "
    "ให้ใส่รหัสของอาคารนั้นในคอลัมน์ reference หรือใส่รหัสใหม่หากเป็นอาคารใหม่",
)
NAMESAKES = phrase(
    "imports.namesakes",
    "Rows that share a name, district and subdistrict with another and were kept as separate records: "
    "{count:,}. The first are rows {rows}.",
    "แถวที่ชื่อ อำเภอ และตำบลซ้ำกับรายการอื่น และเก็บเป็นคนละรายการ: {count:,} แถว เริ่มจากแถวที่ {rows}",
)
FIELD_SURVEY_STANDS = phrase(
    "imports.field_survey_stands",
    "Updated rows whose building has a field survey: {count:,}. Only their desk records change.",
    "แถวที่ปรับปรุงซึ่งอาคารมีผลสำรวจภาคสนามแล้ว: {count:,} แถว เปลี่ยนเฉพาะข้อมูลจากเอกสารเท่านั้น",
)
IMPORTED = phrase(
    "imports.imported",
    "{added:,} added, {updated:,} updated, {unchanged:,} unchanged, {refused:,} refused",
    "เพิ่ม {added:,} ปรับปรุง {updated:,} ไม่เปลี่ยนแปลง {unchanged:,} ไม่รับ {refused:,}",
)
UNDONE = phrase(
    "imports.undone",
    "Undone: {removed:,} removed, {restored:,} restored, {spared:,} kept because of later work or imports.",
    "ย้อนกลับแล้ว: ลบ {removed:,} คืนค่าเดิม {restored:,} คงไว้เพราะมีงานหรือการนำเข้าภายหลัง {spared:,}",
)
REFERENCE_TAKEN = phrase(
    "imports.reference_taken",
    "A field survey took one of the file's references during the import. Nothing was changed: run it again.",
    "มีแบบสำรวจภาคสนามใช้รหัสในไฟล์นี้ระหว่างการนำเข้า ไม่มีข้อมูลใดเปลี่ยนแปลง โปรดสั่งอีกครั้ง",
)
