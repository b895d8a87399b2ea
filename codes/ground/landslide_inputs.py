"""The inputs of the landslide check. Labels name their member, since advice quotes them alone."""

from dataclasses import replace
from typing import Any

from codes.facts import Fact
from codes.ground.declare import Texts, declare, number

_SIZE, _BAR, _SPACING, _STEEL, _RATIO = (1, 10_000), (0, 100), (1, 10_000), (0, 1_000_000), (0, 20)
_CONCRETE = ("Of the concrete, without finishes.", "วัดเฉพาะเนื้อคอนกรีต ไม่รวมผิวตกแต่ง")
_DIAMETER = ("The bar's diameter.", "เส้นผ่านศูนย์กลางของเหล็ก")
_CENTRES = ("Centre to centre.", "วัดจากศูนย์กลางถึงศูนย์กลาง")
_PER_METRE = ("The area of all the bars in one metre.", "พื้นที่หน้าตัดเหล็กรวมในหนึ่งเมตร")
_TENSION = ("Bars on the tension face only, over the section's area.", "เฉพาะเหล็กด้านรับแรงดึง เทียบกับพื้นที่หน้าตัด")


def _double_layer(group: str, label: Texts) -> Fact:
    return declare(
        group, "double_layer", "boolean", label, ("Bars near both faces.", "มีเหล็กเสริมใกล้ผิวทั้งสองด้าน")
    )


_WALL = (
    number("wall", "thickness_mm", "mm", _SIZE, ("Wall thickness", "ความหนาผนัง"), _CONCRETE),
    _double_layer("wall", ("Two layers of steel in the wall", "ผนังเสริมเหล็กสองชั้น")),
    number(
        "wall",
        "height_m",
        "m",
        (0, 100),
        ("Wall height", "ความสูงผนัง"),
        ("Of the part reinforced against debris.", "เฉพาะส่วนที่เสริมเหล็กเพื่อรับมวลดิน"),
    ),
    number(
        "wall",
        "opening_cm2",
        "cm2",
        (0, 10_000_000),
        ("Largest opening in the wall", "ช่องเปิดใหญ่ที่สุดในผนัง"),
        (
            "0 if there is none. Only a small vent is allowed.",
            "ระบุ 0 หากไม่มี ยอมให้มีได้เฉพาะช่องระบายอากาศขนาดเล็ก",
        ),
    ),
    number(
        "wall",
        "opening_bar_mm",
        "mm",
        _BAR,
        ("Bars around the opening", "เหล็กเสริมรอบช่องเปิด"),
        ("Their diameter; 0 if there are none.", "เส้นผ่านศูนย์กลาง ระบุ 0 หากไม่มี"),
    ),
    number("wall", "vertical_mm2_m", "mm2_m", _STEEL, ("Wall's vertical steel", "เหล็กตั้งของผนัง"), _PER_METRE),
    number(
        "wall", "horizontal_bar_mm", "mm", _BAR, ("Wall's horizontal bars", "ขนาดเหล็กนอนของผนัง"), _DIAMETER
    ),
    number(
        "wall",
        "horizontal_spacing_mm",
        "mm",
        _SPACING,
        ("Spacing of the wall's horizontal bars", "ระยะเรียงเหล็กนอนของผนัง"),
        _CENTRES,
    ),
)
_BUTTRESS = (
    number("buttress", "spacing_m", "m", (0.1, 100), ("Buttress spacing", "ระยะห่างของครีบค้ำยัน"), _CENTRES),
    number("buttress", "thickness_mm", "mm", _SIZE, ("Buttress thickness", "ความหนาครีบค้ำยัน"), _CONCRETE),
    _double_layer("buttress", ("Two layers of steel in the buttress", "ครีบค้ำยันเสริมเหล็กสองชั้น")),
    number(
        "buttress",
        "projection_m",
        "m",
        (0.01, 50),
        ("Buttress projection D", "ระยะยื่นของครีบค้ำยัน D"),
        ("How far it stands out behind the wall.", "ระยะที่ยื่นออกจากด้านหลังผนัง"),
    ),
    number(
        "buttress",
        "vertical_mm2_m",
        "mm2_m",
        _STEEL,
        ("Buttress's vertical steel", "เหล็กตั้งของครีบค้ำยัน"),
        _PER_METRE,
    ),
    number(
        "buttress",
        "horizontal_bar_mm",
        "mm",
        _BAR,
        ("Buttress's horizontal bars", "ขนาดเหล็กนอนของครีบค้ำยัน"),
        _DIAMETER,
    ),
    number(
        "buttress",
        "horizontal_spacing_mm",
        "mm",
        _SPACING,
        ("Spacing of the buttress's horizontal bars", "ระยะเรียงเหล็กนอนของครีบค้ำยัน"),
        _CENTRES,
    ),
)
_FOOTING = (
    number(
        "footing",
        "stem_mm",
        "mm",
        _SIZE,
        ("Footing stem thickness", "ความหนาส่วนตั้งของฐานราก"),
        ("The upright part under the wall.", "ส่วนที่ตั้งขึ้นมารับผนัง"),
    ),
    number("footing", "slab_mm", "mm", _SIZE, ("Footing slab thickness", "ความหนาแผ่นฐานราก"), _CONCRETE),
    number(
        "footing", "steel_mm2_m", "mm2_m", _STEEL, ("Footing's main steel", "เหล็กหลักของฐานราก"), _PER_METRE
    ),
    number(
        "footing", "cross_bar_mm", "mm", _BAR, ("Footing's cross bars", "ขนาดเหล็กขวางของฐานราก"), _DIAMETER
    ),
    number(
        "footing",
        "cross_spacing_mm",
        "mm",
        _SPACING,
        ("Spacing of the footing's cross bars", "ระยะเรียงเหล็กขวางของฐานราก"),
        _CENTRES,
    ),
)
_FRAME = (
    number(
        "frame",
        "storey_height_m",
        "m",
        (0.1, 50),
        ("Storey height", "ความสูงของชั้น"),
        ("Floor to floor.", "วัดจากพื้นถึงพื้น"),
    ),
    number(
        "frame", "column_mm", "mm", _SIZE, ("Column size", "ขนาดเสา"), ("The shorter side.", "ด้านที่แคบกว่า")
    ),
    replace(
        number(
            "frame",
            "column_bars",
            None,
            (0, 200),
            ("Bars in a column", "จำนวนเหล็กยืนในเสา"),
            ("Count the main bars.", "นับเฉพาะเหล็กหลัก"),
        ),
        kind="integer",
    ),
    number(
        "frame",
        "column_steel_pct",
        "pct",
        _RATIO,
        ("Column's tension steel", "อัตราส่วนเหล็กรับแรงดึงของเสา"),
        _TENSION,
    ),
    number("frame", "tie_mm", "mm", _BAR, ("Column ties", "ขนาดเหล็กปลอกเสา"), _DIAMETER),
    number("frame", "tie_spacing_mm", "mm", _SPACING, ("Tie spacing", "ระยะเรียงเหล็กปลอกเสา"), _CENTRES),
    number("frame", "beam_depth_mm", "mm", _SIZE, ("Beam depth", "ความลึกคาน"), _CONCRETE),
    number(
        "frame",
        "stirrup_pct",
        "pct",
        _RATIO,
        ("Beam's stirrup ratio", "อัตราส่วนเหล็กปลอกคาน"),
        (
            "The area of one stirrup's legs, over beam width × spacing.",
            "พื้นที่หน้าตัดขาเหล็กปลอกหนึ่งวง หารด้วยความกว้างคาน × ระยะเรียง",
        ),
    ),
    number(
        "frame",
        "beam_steel_pct",
        "pct",
        _RATIO,
        ("Beam's tension steel", "อัตราส่วนเหล็กรับแรงดึงของคาน"),
        _TENSION,
    ),
    number(
        "frame",
        "foundation_depth_mm",
        "mm",
        (0, 100_000),
        ("Foundation depth", "ความลึกฐานราก"),
        ("From the ground to its underside.", "วัดจากผิวดินถึงท้องฐาน"),
    ),
    number(
        "frame", "slab_mm", "mm", _SIZE, ("Foundation slab thickness", "ความหนาแผ่นฐานรากของโครง"), _CONCRETE
    ),
    number(
        "frame",
        "upstand_mm",
        "mm",
        (0, 10_000),
        ("Upstand height", "ความสูงส่วนตั้งของฐานราก"),
        ("The foundation's upright part.", "ส่วนที่ตั้งขึ้นจากแผ่นฐาน"),
    ),
    number(
        "frame",
        "upstand_steel_pct",
        "pct",
        _RATIO,
        ("Upstand's tension steel", "อัตราส่วนเหล็กรับแรงดึงของส่วนตั้ง"),
        _TENSION,
    ),
)

LANDSLIDE_INPUTS = (
    number(
        "landslide",
        "force_kpa",
        "kpa",
        (0.01, 10_000),
        ("Debris force w", "แรงดันของมวลดิน w"),
        ("From the zone's designation or a slope study.", "จากประกาศเขตหรือผลการศึกษาลาดดิน"),
        required=True,
    ),
    number(
        "landslide",
        "debris_height_m",
        "m",
        (0.01, 100),
        ("Debris height h", "ความสูงของมวลดิน h"),
        ("At the building. The method covers up to 2.0 m.", "ณ ตำแหน่งอาคาร วิธีนี้ใช้ได้ไม่เกิน 2.0 ม."),
        required=True,
    ),
    number(
        "landslide",
        "fc_mpa",
        "mpa",
        (1, 200),
        ("Concrete strength f'c", "กำลังอัดคอนกรีต f'c"),
        ("The lowest of all the members.", "ค่าต่ำที่สุดของทุกชิ้นส่วน"),
    ),
    number(
        "landslide",
        "wall_divisor",
        None,
        (0.001, 10),
        ("Wall steel divisor", "ตัวหารสำหรับเหล็กตั้งของผนัง"),
        (
            "For debris over 1.0 m and up to 2.0 m. It is missing from our copy: read it in Table 19 of the "
            "original.",
            "สำหรับมวลดินสูงเกิน 1.0 ม. ถึง 2.0 ม. สำเนาที่มีขาดค่านี้ โปรดดูตารางที่ 19 ของต้นฉบับ",
        ),
    ),
    declare(
        "landslide",
        "wall",
        "object",
        ("Wall", "ผนัง"),
        ("The reinforced concrete wall that faces the slope.", "ผนังคอนกรีตเสริมเหล็กด้านที่หันเข้าหาลาดดิน"),
        fields=_WALL,
    ),
    declare(
        "landslide",
        "buttress",
        "object",
        ("Buttress", "ครีบค้ำยัน"),
        (
            "Give a buttress with its footing, or a frame.",
            "ระบุครีบค้ำยันพร้อมฐานราก หรือระบุโครงเสาคาน อย่างใดอย่างหนึ่ง",
        ),
        fields=_BUTTRESS,
    ),
    declare(
        "landslide",
        "footing",
        "object",
        ("Footing", "ฐานราก"),
        ("Under the wall and its buttresses.", "ใต้ผนังและครีบค้ำยัน"),
        fields=_FOOTING,
    ),
    declare(
        "landslide",
        "frame",
        "object",
        ("Frame", "โครงเสาคาน"),
        (
            "For a wall held by columns and beams instead of buttresses.",
            "สำหรับผนังที่รองรับด้วยเสาและคานแทนครีบค้ำยัน",
        ),
        fields=_FRAME,
    ),
)


def example_landslide() -> dict[str, Any]:
    """An invented wall, a little short of vertical steel."""
    return {
        "force_kpa": 90,
        "debris_height_m": 0.9,
        "fc_mpa": 24,
        "wall": {
            "thickness_mm": 180,
            "double_layer": False,
            "height_m": 2.4,
            "opening_cm2": 0,
            "vertical_mm2_m": 452,
            "horizontal_bar_mm": 9,
            "horizontal_spacing_mm": 200,
        },
        "buttress": {
            "spacing_m": 3.5,
            "thickness_mm": 200,
            "double_layer": True,
            "projection_m": 0.8,
            "vertical_mm2_m": 565,
            "horizontal_bar_mm": 9,
            "horizontal_spacing_mm": 250,
        },
        "footing": {
            "stem_mm": 250,
            "slab_mm": 300,
            "steel_mm2_m": 565,
            "cross_bar_mm": 9,
            "cross_spacing_mm": 250,
        },
    }
