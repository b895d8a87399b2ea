"""The inputs of the 2550 regulation's static method."""

from typing import Any

from codes.ground.declare import choices, declare, number

MOST_STOREYS = 200

_STOREY = (
    number(
        "shear_storey",
        "height_m",
        "m",
        (0.1, 200),
        ("Storey height", "ความสูงของชั้น"),
        ("Floor to floor.", "วัดจากพื้นถึงพื้น"),
        required=True,
    ),
    number(
        "shear_storey",
        "dead_kn",
        "kn",
        (0.01, 1e8),
        ("Dead load", "น้ำหนักบรรทุกคงที่"),
        ("At the floor on top of this storey, with fixed equipment.", "ที่ระดับพื้นด้านบนของชั้นนี้ รวมอุปกรณ์ที่ยึดตรึงกับที่"),
        required=True,
    ),
    number(
        "shear_storey",
        "live_kn",
        "kn",
        (0, 1e8),
        ("Live load", "น้ำหนักบรรทุกจร"),
        ("Needed only for a warehouse.", "ต้องระบุเฉพาะโกดังหรือคลังสินค้า"),
    ),
    number(
        "shear_storey",
        "stiffness_kn_m",
        "kn_m",
        (0.01, 1e12),
        ("Lateral stiffness", "สติฟเนสด้านข้าง"),
        ("Give it to check the storey's drift.", "ระบุเมื่อต้องการตรวจสอบการเคลื่อนตัวสัมพัทธ์ของชั้น"),
    ),
)

BASE_SHEAR_INPUTS = (
    declare(
        "shear",
        "area",
        "choice",
        ("Area in the 2550 regulation", "บริเวณตามกฎกระทรวง พ.ศ. 2550"),
        ("The regulation sets no force for the watch area.", "กฎกระทรวงไม่ได้กำหนดแรงสำหรับบริเวณเฝ้าระวัง"),
        choices=choices(
            "shear.area",
            **{
                "1": ("Area 1: Bangkok's soft clay", "บริเวณที่ 1: ดินอ่อนกรุงเทพฯ และปริมณฑล"),
                "2": ("Area 2: near faults in the north and west", "บริเวณที่ 2: ใกล้รอยเลื่อนภาคเหนือและตะวันตก"),
            },
        ),
        required=True,
    ),
    declare(
        "shear",
        "importance",
        "choice",
        ("Use of the building", "การใช้อาคาร"),
        (
            "Essential: hospitals, fire stations, relief and communication centres, airports, power and "
            "water works.",
            "อาคารที่จำเป็น: สถานพยาบาล สถานีดับเพลิง ศูนย์บรรเทาสาธารณภัย ศูนย์สื่อสาร ท่าอากาศยาน โรงไฟฟ้า และโรงประปา",
        ),
        choices=choices(
            "shear.importance",
            essential=("Essential to the public", "จำเป็นต่อความเป็นอยู่ของสาธารณชน"),
            assembly=("Gathers over 300 people", "ชุมนุมคนได้มากกว่า 300 คน"),
            other=("Other", "อาคารอื่น ๆ"),
        ),
        required=True,
    ),
    declare(
        "shear",
        "system",
        "choice",
        ("Lateral system", "ระบบรับแรงด้านข้าง"),
        ("A frame with only limited ductility is “other”.", "โครงที่มีความเหนียวจำกัดให้เลือก “ระบบอื่น ๆ”"),
        choices=choices(
            "shear.system",
            wall_or_braced=("Shear walls or braced frames", "กำแพงรับแรงเฉือนหรือโครงแกงแนง"),
            ductile_frame=("Ductile moment frame", "โครงต้านแรงดัดที่มีความเหนียว"),
            dual=("Ductile frame with walls or bracing", "โครงเหนียวร่วมกับกำแพงหรือโครงแกงแนง"),
            water_tower=("Braced water tower", "หอถังน้ำที่มีแกงแนง"),
            other=("Other", "ระบบอื่น ๆ"),
        ),
        required=True,
    ),
    declare(
        "shear",
        "soil",
        "choice",
        ("Soil", "ลักษณะชั้นดิน"),
        (
            "Rock includes up to 60 m of stiff soil over it. Soft is over 9 m of soft to medium clay; very "
            "soft is over 9 m with an undrained strength of at most 24 kPa.",
            "หินรวมถึงดินแข็งลึกไม่เกิน 60 ม. บนชั้นหิน ดินอ่อนคือดินเหนียวอ่อนถึงแข็งปานกลางหนาเกิน 9 ม. ดินอ่อนมากคือชั้นหนาเกิน 9 "
            "ม. ที่มีกำลังเฉือนแบบไม่ระบายน้ำไม่เกิน 24 กิโลปาสกาล",
        ),
        choices=choices(
            "shear.soil",
            rock=("Rock", "หิน"),
            stiff=("Stiff", "ดินแข็ง"),
            soft=("Soft", "ดินอ่อน"),
            very_soft=("Very soft", "ดินอ่อนมาก"),
        ),
        required=True,
    ),
    number(
        "shear",
        "width_m",
        "m",
        (0.1, 2000),
        ("Width along the force", "ความกว้างในทิศขนานกับแรง"),
        (
            "Not needed for a ductile frame, or when the period is given.",
            "ไม่ต้องระบุสำหรับโครงที่มีความเหนียว หรือเมื่อระบุคาบการแกว่ง",
        ),
    ),
    number(
        "shear",
        "period_s",
        "s",
        (0.001, 30),
        ("Natural period", "คาบการแกว่งตามธรรมชาติ"),
        (
            "From an analysis. Leave empty to use the regulation's formula.",
            "จากการวิเคราะห์ หากเว้นว่างจะใช้สูตรในกฎกระทรวง",
        ),
    ),
    declare(
        "shear",
        "warehouse",
        "boolean",
        ("Warehouse", "โกดังหรือคลังสินค้า"),
        ("A quarter of the live load then counts as weight.", "นับน้ำหนักบรรทุกจรร้อยละ 25 รวมเป็นน้ำหนักอาคาร"),
        default=False,
    ),
    declare(
        "shear",
        "storeys",
        "objects",
        ("Storeys", "ชั้นของอาคาร"),
        ("From the ground up, without basements.", "เรียงจากชั้นล่างขึ้นไป ไม่รวมชั้นใต้ดิน"),
        fields=_STOREY,
        minimum=1,
        maximum=MOST_STOREYS,
        required=True,
    ),
)


def example_base_shear() -> dict[str, Any]:
    """An invented four-storey school in the north."""
    floor = {"height_m": 3.5, "dead_kn": 3600, "live_kn": 1100, "stiffness_kn_m": 90_000}
    roof = {"height_m": 3.5, "dead_kn": 2200, "live_kn": 200, "stiffness_kn_m": 70_000}
    return {
        "area": "2",
        "importance": "assembly",
        "system": "other",
        "soil": "stiff",
        "width_m": 10,
        "warehouse": False,
        "storeys": [dict(each) for each in (floor, floor, floor, roof)],
    }
