"""Why a ground motion file is refused."""

from codes.wording import phrase

TOO_LONG = phrase(
    "record.too_long",
    "The file is too long: the most is {most:,} characters.",
    "ไฟล์ยาวเกินไป ต้องไม่เกิน {most:,} ตัวอักษร",
)
NO_HEADER = phrase(
    "record.no_header",
    "No AT2 header was found. It needs a line such as “NPTS= 2000, DT= .0100 SEC”.",
    "ไม่พบส่วนหัวของไฟล์ AT2 ต้องมีบรรทัดในรูป “NPTS= 2000, DT= .0100 SEC”",
)
SEVERAL_RECORDS = phrase(
    "record.several",
    "The file holds more than one record. Give each its own file.",
    "ไฟล์นี้มีคลื่นมากกว่าหนึ่งชุด โปรดแยกเป็นไฟล์ละหนึ่งชุด",
)
BAD_STEP = phrase(
    "record.bad_step",
    "The time step (DT) must be given, from {least} to {most} s.",
    "ต้องระบุช่วงเวลา (DT) ตั้งแต่ {least} ถึง {most} วินาที",
)
BAD_COUNT = phrase(
    "record.bad_count",
    "A record has 2 to {most:,} points, not {count:,}.",
    "คลื่นต้องมี 2 ถึง {most:,} จุด แต่ไฟล์นี้มี {count:,} จุด",
)
CUT_SHORT = phrase(
    "record.cut_short",
    "The header promises {promised} values, but the file has {found}.",
    "ส่วนหัวระบุว่ามี {promised} ค่า แต่ในไฟล์มี {found} ค่า",
)
CUT_IN_A_NUMBER = phrase(
    "record.cut_in_a_number",
    "The file seems to be cut off inside its last value, {value}.",
    "ไฟล์น่าจะขาดหายกลางค่าสุดท้าย คือ {value}",
)
NOT_A_NUMBER = phrase(
    "record.not_a_number", "Line {line}: {value} is not a number.", "บรรทัดที่ {line}: {value} ไม่ใช่ตัวเลข"
)
NOT_ACCELERATION = phrase(
    "record.not_acceleration",
    "The header says {header}. Give accelerations, not velocities or displacements.",
    "ส่วนหัวระบุว่า {header} ต้องใช้ค่าความเร่ง ไม่ใช่ความเร็วหรือการกระจัด",
)
OTHER_UNIT = phrase(
    "record.other_unit",
    "The header says {header}, but the values were to be read in {unit}.",
    "ส่วนหัวระบุว่า {header} แต่กำหนดให้อ่านค่าในหน่วย {unit}",
)
UNKNOWN_UNIT = phrase("record.unknown_unit", "The unit must be one of: {units}.", "หน่วยต้องเป็นหนึ่งใน {units}")
UNLIKELY_PEAK = phrase(
    "record.unlikely_peak",
    "Read in {unit}, the peak is {peak:.3g} g, which is no strong ground motion. Check the unit.",
    "เมื่ออ่านในหน่วย {unit} ค่าสูงสุดคือ {peak:.3g} g ซึ่งผิดวิสัยของคลื่นแผ่นดินไหวรุนแรง โปรดตรวจสอบหน่วย",
)
NOT_TWO_COLUMNS = phrase(
    "record.not_two_columns",
    "Line {line}: give two numbers, the time in seconds and the acceleration.",
    "บรรทัดที่ {line}: ต้องมีตัวเลขสองค่า คือเวลาเป็นวินาทีและความเร่ง",
)
TIMES_IN_AT2 = phrase(
    "record.times_in_at2",
    "The values include a column of times. Remove the NPTS line to read it as two columns.",
    "ข้อมูลมีคอลัมน์เวลาปนอยู่ โปรดลบบรรทัด NPTS เพื่ออ่านเป็นไฟล์สองคอลัมน์",
)
UNEVEN = phrase(
    "record.uneven",
    "Line {line}: the times must rise in equal steps. Resample the record.",
    "บรรทัดที่ {line}: เวลาต้องเพิ่มขึ้นช่วงละเท่า ๆ กัน โปรดปรับช่วงเวลาของคลื่นให้สม่ำเสมอ",
)
