"""What a fragility run says."""

from codes.wording import Phrase, phrase


def _say(key: str, en: str, th: str) -> Phrase:
    return phrase(f"fragility.{key}", en, th)


NEEDED = _say("needed", "The simulation needs this: {fact}.", "การจำลองต้องใช้ข้อมูลนี้: {fact}")
WALLS_NEEDED = _say(
    "walls_needed",
    "The simulation needs the ground storey's wall areas. Give 0 where there are none.",
    "การจำลองต้องใช้พื้นที่หน้าตัดผนังชั้นล่าง หากไม่มีผนังให้ระบุ 0",
)
TOO_TALL = _say(
    "too_tall", "Only for buildings of up to {storeys} storeys.", "ใช้ได้เฉพาะอาคารสูงไม่เกิน {storeys} ชั้น"
)
ODD_HEIGHT = _say(
    "odd_height",
    "The simulation covers storeys {lowest:g} to {highest:g} m high. Check the height and the storeys.",
    "การจำลองใช้ได้กับความสูงชั้น {lowest:g} ถึง {highest:g} ม. โปรดตรวจสอบความสูงและจำนวนชั้น",
)
ODD_FLOOR = _say(
    "odd_floor",
    "This makes each floor too small or too large to simulate. Check the area and the storeys.",
    "พื้นที่ต่อชั้นเล็กหรือใหญ่เกินกว่าจะจำลองได้ โปรดตรวจสอบพื้นที่และจำนวนชั้น",
)
NO_MEMBERS = _say(
    "no_members",
    "The columns and concrete walls in direction {way} are too few to hold up the floors. Check their areas.",
    "เสาและผนังคอนกรีตในทิศ {way} มีน้อยเกินกว่าจะรับพื้นได้ โปรดตรวจสอบพื้นที่หน้าตัด",
)
NO_SITE = _say(
    "no_site",
    "The simulation needs a province or district, or ss with s1, or a basin_zone.",
    "การจำลองต้องใช้จังหวัดหรืออำเภอ หรือค่า ss คู่กับ s1 หรือ basin_zone",
)
NO_SHAKING = _say(
    "no_shaking",
    "The site's design earthquake is too weak to measure damage against.",
    "แผ่นดินไหวระดับออกแบบของที่ตั้งนี้อ่อนเกินกว่าจะใช้เป็นเกณฑ์วัดความเสียหาย",
)
NO_RECORDS = _say("no_records", "The suite has no records.", "ชุดคลื่นนี้ไม่มีคลื่นเลย")
STILL_RECORD = _say(
    "still_record",
    "Record {number} has no motion, so it cannot be scaled.",
    "คลื่นที่ {number} ไม่มีการสั่น จึงปรับขนาดไม่ได้",
)
LIMITS_COUNT = _say(
    "limits_count",
    "Give one set of drift limits for each of the {storeys} storeys.",
    "ต้องระบุขีดจำกัดการเคลื่อนตัวให้ครบทั้ง {storeys} ชั้น ชั้นละหนึ่งชุด",
)
BUCKLES = _say(
    "buckles",
    "A storey buckles under the building's own weight. Check the units of the masses and springs.",
    "มีชั้นที่โก่งเดาะด้วยน้ำหนักของอาคารเอง โปรดตรวจสอบหน่วยของมวลและสปริง",
)
LIMITS_ORDER = _say(
    "limits_order",
    "Each state's drift limit must be above the one before.",
    "ขีดจำกัดการเคลื่อนตัวของแต่ละระดับต้องมากกว่าของระดับก่อนหน้า",
)

HEIGHT = _say(
    "height",
    "The height is not known: each storey is taken as {height:g} m (our own decision).",
    "ไม่ทราบความสูงอาคาร จึงใช้ความสูงชั้นละ {height:g} ม. (ผู้พัฒนากำหนดเอง)",
)
MATERIALS = _say(
    "materials",
    "Concrete and bars are not surveyed: {mpa:g} MPa concrete is used, and ties usual for “{design}” "
    "(our own decision).",
    "ไม่ได้สำรวจคอนกรีตและเหล็กเสริม จึงใช้กำลังคอนกรีต {mpa:g} MPa และเหล็กปลอกตามปกติของอาคารแบบ “{design}” "
    "(ผู้พัฒนากำหนดเอง)",
)
SHORT_SHARE = _say(
    "short_share",
    "The short columns were not measured: they are taken as {percent}% of the columns (our own decision).",
    "ไม่ได้วัดเสาสั้น จึงถือว่าเป็น {percent}% ของเสาทั้งหมด (ผู้พัฒนากำหนดเอง)",
)
SOFT_STOREY = _say(
    "soft_storey",
    "Soft storey: masonry walls are counted only above the ground storey (our own decision).",
    "อาคารมีชั้นอ่อน จึงนับผนังก่อเฉพาะชั้นที่อยู่เหนือชั้นล่าง (ผู้พัฒนากำหนดเอง)",
)
TALL = _say(
    "tall",
    "Above {storeys} storeys this model is rough: it leaves out the bending of the building as a whole.",
    "แบบจำลองนี้ให้ผลอย่างหยาบสำหรับอาคารสูงเกิน {storeys} ชั้น เพราะไม่ได้คิดการดัดของอาคารทั้งหลัง",
)
EDITED = _say(
    "edited",
    "The model was supplied by hand: of the survey, only the site is used.",
    "แบบจำลองนี้ผู้ใช้กำหนดเอง จึงใช้ข้อมูลจากการสำรวจเฉพาะที่ตั้ง",
)
WIDENED = _say(
    "widened",
    "The chances include the model's own uncertainty (beta {beta:g}, recalled from FEMA P-695). The fitted "
    "curves and their bands hold only the differences between records, so they are steeper.",
    "ค่าโอกาสรวมความไม่แน่นอนของแบบจำลองแล้ว (beta {beta:g} ตาม FEMA P-695 จากความจำ) "
    "ส่วนเส้นโค้งที่ปรับได้และแถบความเชื่อมั่นสะท้อนเฉพาะความแตกต่างระหว่างคลื่น จึงชันกว่า",
)
COUNTED = _say(
    "counted",
    "No curve fits {states}. Its chance is estimated from the counts of records.",
    "ปรับเส้นโค้งของ {states} ไม่ได้ จึงประมาณโอกาสจากจำนวนคลื่นที่นับได้",
)
FEW_RECORDS = _say(
    "few_records",
    "Records in the suite: {count}. With fewer than {fewest}, the curves are rough.",
    "ชุดคลื่นมีเพียง {count} คลื่น เมื่อมีน้อยกว่า {fewest} คลื่น เส้นโค้งจะให้ผลอย่างหยาบ",
)
SCALED_FAR = _say(
    "scaled_far",
    "To match the design earthquake, {count} of {records} records were scaled up or down more than "
    "{most:g} times. Such records may not resemble the site's shaking.",
    "ต้องปรับขนาดคลื่น {count} จาก {records} คลื่นขึ้นหรือลงเกิน {most:g} เท่าเพื่อให้ตรงกับแผ่นดินไหวระดับออกแบบ "
    "คลื่นเหล่านี้อาจไม่เหมือนการสั่นของที่ตั้ง",
)
SYNTHETIC = _say(
    "synthetic",
    "{count} synthetic records, made to match the site's spectrum; not real earthquakes",
    "คลื่นสังเคราะห์ {count} คลื่น สร้างให้สอดคล้องกับสเปกตรัมของที่ตั้ง ไม่ใช่แผ่นดินไหวจริง",
)
SUPPLIED = _say(
    "supplied",
    "Supplied records ({count}), scaled to the site's spectrum",
    "คลื่นที่ผู้ใช้จัดหา {count} คลื่น ปรับขนาดตามสเปกตรัมของที่ตั้ง",
)

OURS = _say("ours", "The storey model", "แบบจำลองรายชั้น")
TIES = _say("ties", "Area ratio of column ties", "อัตราส่วนพื้นที่เหล็กปลอกของเสา")
AXIAL = _say("axial", "Axial load ratio at the ground", "อัตราส่วนแรงตามแนวแกนที่ชั้นล่าง")
PERIOD = _say("period", "First period, {way} (s)", "คาบการสั่นพื้นฐาน ทิศ {way} (วินาที)")
STRENGTH = _say("strength", "Peak base shear over weight, {way}", "แรงเฉือนที่ฐานสูงสุดต่อน้ำหนัก ทิศ {way}")
SEVERE_DRIFT = _say(
    "severe_drift", "Ground-storey drift at DS3, {way} (%)", "การเคลื่อนตัวของชั้นล่างที่ DS3 ทิศ {way} (%)"
)
DEMAND = _say("demand", "Sa at the longer period, at DBE (g)", "Sa ที่คาบที่ยาวกว่า ณ แผ่นดินไหวระดับออกแบบ (g)")
DYNAMIC_SPECTRUM = _say(
    "dynamic_spectrum",
    "DPT 1301/1302-61, the spectrum for dynamic analysis",
    "มยผ. 1301/1302-61 สเปกตรัมสำหรับวิธีพลศาสตร์",
)
PUSHOVER = _say("pushover", "The pushover", "การวิเคราะห์โดยวิธีผลัก")
COLUMN_TESTS = _say(
    "column_tests", "ACI 369 column tests, and the factors above", "ผลทดสอบเสา ACI 369 และตัวคูณข้างต้น"
)

# The constants that a result shows: each one's label, and its source where that is not ours.
CONSTANTS: dict[str, tuple[Phrase, str | None]] = {
    name: (_say(f"constant.{name}", en, th), source)
    for name, en, th, source in [
        ("floor_weight_kpa", "Weight of a floor (kPa)", "น้ำหนักต่อพื้นที่พื้น (kPa)", None),
        ("column_mpa", "Strength of columns (MPa)", "กำลังของเสา (MPa)", None),
        ("short_column_mpa", "Strength of short columns (MPa)", "กำลังของเสาสั้น (MPa)", "JBDPA"),
        ("infill_mpa", "Strength of solid masonry (MPa)", "กำลังของผนังก่อทึบ (MPa)", None),
        ("infill_opening", "Factor for masonry with openings", "ตัวคูณผนังก่อที่มีช่องเปิด", "Al-Chaar (2002)"),
        ("infill_residual_drift", "Drift at which masonry fails", "การเคลื่อนตัวที่ผนังก่อวิบัติ", "Sassun (2016)"),
        ("wall_solid_mpa", "Solid concrete walls, at most (MPa)", "กำลังสูงสุดของผนังคอนกรีตทึบ (MPa)", "NCREE"),
        (
            "wall_open_mpa",
            "Pierced concrete walls, at most (MPa)",
            "กำลังสูงสุดของผนังคอนกรีตมีช่องเปิด (MPa)",
            "NCREE",
        ),
        ("wall_severe_drift", "Drift of concrete walls at DS3", "การเคลื่อนตัวของผนังคอนกรีตที่ DS3", "ASCE 41"),
        ("residual_force", "Share of strength left after failure", "สัดส่วนกำลังคงเหลือหลังวิบัติ", "ASCE 41"),
        ("deterioration_force", "Strength factor for deterioration", "ตัวคูณกำลังเมื่อเสื่อมสภาพ", "JBDPA"),
        (
            "severe_vertical_force",
            "Strength factor, severe vertical irregularity",
            "ตัวคูณกำลังเมื่อไม่สม่ำเสมอในแนวดิ่งระดับรุนแรง",
            "ASCE 7",
        ),
        (
            "moderate_vertical_force",
            "Strength factor, moderate vertical irregularity",
            "ตัวคูณกำลังเมื่อไม่สม่ำเสมอในแนวดิ่งระดับปานกลาง",
            None,
        ),
        ("damping", "Damping ratio", "อัตราส่วนความหน่วง", "ASCE 7"),
        ("torsion_drift", "Drift factor for twisting", "ตัวคูณการเคลื่อนตัวจากการบิด", "ASCE 7"),
        ("other_plan_drift", "Drift factor for an irregular plan", "ตัวคูณการเคลื่อนตัวเมื่อผังไม่สม่ำเสมอ", None),
        ("pounding_drift", "Drift factor for pounding", "ตัวคูณการเคลื่อนตัวจากการกระแทกกัน", None),
    ]
}
