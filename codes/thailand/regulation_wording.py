"""What the regulation check says, in Thai and English."""

from codes.wording import Phrase, phrase


def _phrases(group: str, rows: list[tuple[str, str, str]]) -> dict[str, Phrase]:
    return {name: phrase(f"regulation.{group}.{name}", en, th) for name, en, th in rows}


TITLES = _phrases(
    "title",
    [
        ("2540", "Ministerial Regulation No. 49, B.E. 2540 (1997)", "กฎกระทรวง ฉบับที่ 49 (พ.ศ. 2540)"),
        ("2550", "Ministerial Regulation B.E. 2550 (2007)", "กฎกระทรวง พ.ศ. 2550"),
        ("2564", "Ministerial Regulation B.E. 2564 (2021)", "กฎกระทรวง พ.ศ. 2564"),
    ],
)
AREAS = _phrases(
    "area",
    [
        ("2540.1", "One of the ten provinces named", "หนึ่งใน 10 จังหวัดที่กำหนด"),
        ("2550.watch", "Watch area", "บริเวณเฝ้าระวัง"),
        (
            "2550.1",
            "Area 1: very soft soil, distant earthquakes",
            "บริเวณที่ 1 ดินอ่อนมาก อาจได้รับผลจากแผ่นดินไหวระยะไกล",
        ),
        ("2550.2", "Area 2: near faults", "บริเวณที่ 2 ใกล้รอยเลื่อน"),
        ("2564.1", "Area 1: under watch", "บริเวณที่ 1 ต้องเฝ้าระวัง"),
        ("2564.2", "Area 2: moderate effects", "บริเวณที่ 2 อาจได้รับผลกระทบระดับปานกลาง"),
        ("2564.3", "Area 3: high effects", "บริเวณที่ 3 อาจได้รับผลกระทบระดับสูง"),
    ],
)
REASONS = _phrases(
    "reason",
    [
        ("essential", "A building essential to the public", "อาคารที่จำเป็นต่อสาธารณชน"),
        ("hazardous", "A store of hazardous substances", "อาคารเก็บวัตถุอันตราย"),
        ("public", "A public building", "อาคารสาธารณะ"),
        ("school", "A school or college", "สถานศึกษา"),
        ("nursery", "A nursery", "สถานรับเลี้ยงเด็กอ่อน"),
        ("care", "A nursery or care home", "สถานรับเลี้ยงเด็กอ่อนหรือสถานดูแลผู้สูงอายุ"),
        ("residential", "An apartment building or dormitory", "อาคารอยู่อาศัยรวมหรือหอพัก"),
        ("state", "A prison or government office", "เรือนจำหรืออาคารที่ทำการของรัฐ"),
        ("any", "Any building", "อาคารทุกประเภท"),
    ],
)
LIMITS = _phrases(
    "limit",
    [
        ("none", "{building}, of any size", "{building} ทุกขนาด"),
        ("occupants", "{building} for {limit:,} people or more", "{building}ที่จุคนได้ตั้งแต่ {limit:,} คนขึ้นไป"),
        ("floor_area_m2", "{building} of {limit:,} m² or more", "{building}ที่มีพื้นที่ตั้งแต่ {limit:,} ตร.ม. ขึ้นไป"),
        ("floor_area_m2.over", "{building} of over {limit:,} m²", "{building}ที่มีพื้นที่เกิน {limit:,} ตร.ม."),
        ("height_m", "{building} {limit} m high or more", "{building}ที่สูงตั้งแต่ {limit} เมตรขึ้นไป"),
        ("height_m.over", "{building} over {limit} m high", "{building}ที่สูงเกิน {limit} เมตร"),
        ("storeys", "{building} of {limit} storeys or more", "{building}ที่สูงตั้งแต่ {limit} ชั้นขึ้นไป"),
    ],
)
CLAUSE = phrase(
    "regulation.clause", "B.E. {edition}, clause {clause}", "กฎกระทรวง พ.ศ. {edition} ข้อ {clause}"
)
CLAUSE_UNREAD = phrase(
    "regulation.clause_unread",
    "Regulation No. 49, clause not checked",
    "กฎกระทรวง ฉบับที่ 49 ยังไม่ได้ตรวจสอบเลขข้อ",
)
DUTIES = _phrases(
    "duty",
    [
        (
            "ductility",
            "The whole structure must be detailed for at least limited ductility.",
            "โครงสร้างทั้งระบบต้องมีความเหนียวอย่างน้อยเทียบเท่าความเหนียวจำกัด",
        ),
        (
            "dynamic",
            "The building is irregular, so it needs a dynamic analysis by a senior licensed engineer.",
            "อาคารนี้มีรูปทรงไม่สม่ำเสมอ จึงต้องคำนวณด้วยวิธีเชิงพลศาสตร์โดยวิศวกรระดับสามัญวิศวกรขึ้นไป",
        ),
        (
            "static",
            "The building is regular, so it is designed for the static base shear V = ZIKCSW.",
            "อาคารนี้มีรูปทรงสม่ำเสมอ จึงออกแบบให้รับแรงเฉือนที่ฐานด้วยวิธีแรงสถิต V = ZIKCSW",
        ),
        (
            "dynamic_if",
            "If the building is irregular, it needs a dynamic analysis by a senior licensed engineer.",
            "หากอาคารมีรูปทรงไม่สม่ำเสมอ ต้องคำนวณด้วยวิธีเชิงพลศาสตร์โดยวิศวกรระดับสามัญวิศวกรขึ้นไป",
        ),
        (
            "static_if",
            "If the building is regular, it is designed for the static base shear V = ZIKCSW.",
            "หากอาคารมีรูปทรงสม่ำเสมอ ให้ออกแบบรับแรงเฉือนที่ฐานด้วยวิธีแรงสถิต V = ZIKCSW",
        ),
    ],
)
CHANGED_THAT_YEAR = phrase(
    "regulation.changed_that_year",
    "The rule changed during {year}: the date of the building permit decides which one applied.",
    "กฎเปลี่ยนระหว่างปี พ.ศ. {year_be} ต้องดูวันที่ได้รับใบอนุญาตก่อสร้างจึงจะทราบว่าใช้ฉบับใด",
)
NOTES = _phrases(
    "note",
    [
        (
            "not_retroactive",
            "A regulation does not bind a building that already stood or had a permit "
            "(B.E. 2550, clause 14; recalled for B.E. 2564).",
            "กฎกระทรวงไม่ใช้บังคับกับอาคารที่มีอยู่หรือได้รับใบอนุญาตก่อนแล้ว (พ.ศ. 2550 ข้อ 14 ส่วนฉบับ พ.ศ. 2564 มาจากความจำ)",
        ),
        (
            "year_unknown",
            "The year built is unknown: find it to tell which regulation was in force.",
            "ไม่ทราบปีที่ก่อสร้าง ต้องหาข้อมูลนี้จึงจะทราบว่าขณะนั้นใช้กฎกระทรวงฉบับใด",
        ),
        (
            "recalled_2540",
            "The list of buildings in Regulation No. 49 is recalled, not checked against the Royal Gazette.",
            "รายการอาคารตามกฎกระทรวง ฉบับที่ 49 มาจากความจำ ยังไม่ได้ตรวจสอบกับราชกิจจานุเบกษา",
        ),
        (
            "recalled_2564",
            "The list for area 3 of B.E. 2564 is recalled, not checked against the Royal Gazette.",
            "รายการอาคารในบริเวณที่ 3 ตามกฎกระทรวง พ.ศ. 2564 มาจากความจำ ยังไม่ได้ตรวจสอบกับราชกิจจานุเบกษา",
        ),
    ],
)
THEN = _phrases(
    "then",
    [
        (
            "yes",
            "This building had to be designed for earthquakes when it was built",
            "ขณะก่อสร้าง อาคารนี้ต้องออกแบบให้ต้านทานแผ่นดินไหว",
        ),
        (
            "no",
            "This building did not have to be designed for earthquakes when it was built",
            "ขณะก่อสร้าง อาคารนี้ไม่ถูกบังคับให้ออกแบบต้านทานแผ่นดินไหว",
        ),
        (
            "unknown",
            "It is not known whether this building had to be designed for earthquakes when it was built",
            "ยังไม่ทราบว่าขณะก่อสร้าง อาคารนี้ต้องออกแบบให้ต้านทานแผ่นดินไหวหรือไม่",
        ),
    ],
)
TODAY = _phrases(
    "today",
    [
        ("yes", "it would have to be today", "หากสร้างในวันนี้จะต้องออกแบบให้ต้านทานแผ่นดินไหว"),
        ("no", "it would not have to be today", "หากสร้างในวันนี้จะไม่ถูกบังคับ"),
        (
            "unknown",
            "more facts are needed to tell whether it would have to be today",
            "ต้องมีข้อมูลเพิ่มจึงจะทราบว่าหากสร้างในวันนี้จะถูกบังคับหรือไม่",
        ),
    ],
)
SUMMARY_AND = phrase("regulation.summary_and", "{then}, and {today}.", "{then} และ{today}")
SUMMARY_BUT = phrase("regulation.summary_but", "{then}, but {today}.", "{then} แต่{today}")
