"""The inputs of the fault-zone check."""

from dataclasses import replace
from typing import Any

from codes.ground.declare import choices, declare, number

MECHANISMS = choices(
    "fault.mechanism",
    **{
        "strike-slip": ("Strike-slip", "รอยเลื่อนตามแนวระดับ"),
        "reverse": ("Reverse", "รอยเลื่อนย้อน"),
        "normal": ("Normal", "รอยเลื่อนปกติ"),
    },
)
IMPORTANCES = choices(
    "fault.importance",
    low=("Low", "น้อย"),
    medium=("Medium", "ปานกลาง"),
    high=("High", "สูง"),
    very_high=("Very high", "สูงมาก"),
)

_BUILDING = (
    declare(
        "fault_building",
        "importance",
        "choice",
        ("Importance", "ความสำคัญของอาคาร"),
        (
            "Very high: hospitals and fire stations. From Iran's Standard 2800 as recalled: high for "
            "schools and crowds, medium for homes and offices, low for sheds.",
            "สูงมาก: โรงพยาบาลและสถานีดับเพลิง ส่วนระดับอื่นตามมาตรฐาน 2800 ของอิหร่าน (จากความจำ) สูง: "
            "โรงเรียนและที่ชุมนุมคน ปานกลาง: ที่พักอาศัยและสำนักงาน น้อย: โรงเก็บของ",
        ),
        choices=IMPORTANCES,
    ),
    replace(
        number(
            "fault_building",
            "storeys",
            None,
            (1, 300),
            ("Storeys, with basements", "จำนวนชั้นรวมชั้นใต้ดิน"),
            ("Count every level above and below ground.", "นับทุกชั้นทั้งเหนือดินและใต้ดิน"),
        ),
        kind="integer",
    ),
    number(
        "fault_building",
        "plan_m",
        "m",
        (0.1, 2000),
        ("Longest side of the plan", "ด้านยาวที่สุดของผังอาคาร"),
        ("Measured at foundation level.", "วัดที่ระดับฐานราก"),
    ),
    declare(
        "fault_building",
        "mat_foundation",
        "boolean",
        ("Mat foundation", "ฐานรากแพ"),
        (
            "One slab under the whole building, with its underside at one level.",
            "ฐานรากแผ่นเดียวใต้อาคารทั้งหลัง ท้องฐานอยู่ระดับเดียวกัน",
        ),
    ),
    number(
        "fault_building",
        "gap_m",
        "m",
        (0, 10_000),
        ("Gap around the building", "ระยะเว้นรอบอาคาร"),
        (
            "The smallest gap to a neighbour, or to the soil beside a basement.",
            "ระยะน้อยที่สุดถึงอาคารข้างเคียง หรือถึงดินข้างชั้นใต้ดิน",
        ),
    ),
    declare(
        "fault_building",
        "measures",
        "choice",
        ("Measures taken", "มาตรการที่ใช้"),
        (
            "The result lists both sets. Leave empty if the building was designed for neither.",
            "ผลการตรวจสอบแสดงรายการมาตรการทั้งสองชุด หากอาคารไม่ได้ออกแบบตามชุดใดให้เว้นว่าง",
        ),
        choices=choices(
            "fault.measures", general=("General", "มาตรการทั่วไป"), special=("Special", "มาตรการพิเศษ")
        ),
    ),
    number(
        "fault_building",
        "distance_to_trace_m",
        "m",
        (0, 20_100_000),
        ("Distance to the active trace", "ระยะถึงแนวรอยเลื่อนมีพลัง"),
        ("From the building's nearest edge.", "วัดจากขอบอาคารด้านที่ใกล้ที่สุด"),
    ),
    declare(
        "fault_building",
        "in_zone",
        "boolean",
        ("Inside the fault zone", "อยู่ในเขตรอยเลื่อน"),
        (
            "By an official map or a site study. Yes if any part of the plot is inside.",
            "ตามแผนที่ทางการหรือผลศึกษาเฉพาะพื้นที่ ให้ตอบว่าใช่หากที่ดินส่วนใดอยู่ในเขต",
        ),
    ),
)

FAULT_INPUTS = (
    declare(
        "fault",
        "mechanism",
        "choice",
        ("Fault mechanism", "ชนิดของรอยเลื่อน"),
        (
            "For an oblique fault, run each mechanism and keep the stricter result.",
            "รอยเลื่อนแบบเฉียงให้คำนวณทุกชนิดที่เกี่ยวข้อง แล้วใช้ผลที่เข้มงวดกว่า",
        ),
        choices=MECHANISMS,
        required=True,
    ),
    number(
        "fault",
        "length_km",
        "km",
        (0.1, 2000),
        ("Likely rupture length", "ความยาวรอยแตกที่อาจเกิด"),
        ("The length that could break in one earthquake.", "ความยาวที่อาจแตกในแผ่นดินไหวครั้งเดียว"),
        required=True,
    ),
    number(
        "fault",
        "width_km",
        "km",
        (0.1, 500),
        ("Fault width", "ความกว้างของระนาบรอยเลื่อน"),
        (
            "Measured down the fault's dip. Not needed with a site study.",
            "วัดลงไปตามแนวเทของรอยเลื่อน ไม่ต้องระบุหากมีผลศึกษาเฉพาะพื้นที่",
        ),
    ),
    number(
        "fault",
        "slip_rate_mm_yr",
        "mm_yr",
        (0.0001, 300),
        ("Slip rate", "อัตราการเลื่อนตัว"),
        ("The long-term average. Not needed with a site study.", "ค่าเฉลี่ยระยะยาว ไม่ต้องระบุหากมีผลศึกษาเฉพาะพื้นที่"),
    ),
    # The moment balance divides by zero at b = 1.5.
    number(
        "fault",
        "b",
        None,
        (0.1, 1.49),
        ("Gutenberg-Richter b", "ค่า b ของกูเทนเบิร์ก-ริกเตอร์"),
        ("The region's value, usually 0.8 to 1.2.", "ค่าของภูมิภาค โดยทั่วไป 0.8 ถึง 1.2"),
        default=1.0,
    ),
    number(
        "fault",
        "max_magnitude",
        None,
        (3, 10),
        ("Largest magnitude", "ขนาดแผ่นดินไหวสูงสุด"),
        ("Leave empty to estimate it from the length.", "หากเว้นว่างจะประมาณจากความยาว"),
    ),
    number(
        "fault",
        "min_magnitude",
        None,
        (0, 9),
        ("Smallest magnitude", "ขนาดแผ่นดินไหวต่ำสุด"),
        ("Smaller earthquakes are left out of the balance.", "ไม่นำแผ่นดินไหวที่เล็กกว่านี้มาคำนวณ"),
        default=4.0,
    ),
    number(
        "fault",
        "return_period_yr",
        "yr",
        (1, 1_000_000),
        ("Return period", "คาบการเกิดซ้ำ"),
        ("The directive uses 475 years for medium importance.", "ข้อกำหนดใช้ 475 ปีสำหรับอาคารความสำคัญปานกลาง"),
        default=475,
    ),
    number(
        "fault",
        "rigidity_pa",
        "pa",
        (1e8, 1e12),
        ("Rigidity of the crust", "โมดูลัสเฉือนของเปลือกโลก"),
        (
            "Usually 3e10. The directive prints 3e11, which is the figure in dyn/cm².",
            "โดยทั่วไป 3e10 ต้นฉบับพิมพ์ 3e11 ซึ่งเป็นค่าในหน่วย dyn/cm²",
        ),
        default=3e10,
    ),
    number(
        "fault",
        "design_displacement_m",
        "m",
        (0, 50),
        ("Design displacement from a site study", "ระยะเลื่อนออกแบบจากการศึกษาเฉพาะพื้นที่"),
        ("Replaces the estimate from the slip rate.", "ใช้แทนค่าที่ประมาณจากอัตราการเลื่อนตัว"),
    ),
    declare(
        "fault",
        "building",
        "object",
        ("Building", "อาคาร"),
        ("Leave empty to classify the zone only.", "เว้นว่างหากต้องการเพียงจำแนกระดับอันตรายของเขต"),
        fields=_BUILDING,
    ),
)


def example_fault() -> dict[str, Any]:
    """An invented school beside an invented fault."""
    return {
        "mechanism": "strike-slip",
        "length_km": 30,
        "width_km": 15,
        "slip_rate_mm_yr": 1.4,
        "building": {
            "importance": "high",
            "storeys": 3,
            "plan_m": 36,
            "mat_foundation": True,
            "gap_m": 0.5,
            "measures": "special",
            "distance_to_trace_m": 120,
        },
    }
