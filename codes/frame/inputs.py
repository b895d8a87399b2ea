"""How an engineer describes a frame. `codes.frame.examples` has whole ones.

Lines are numbered from 1 at the origin. A column stands where an x line (counted along x) meets a y line.
A beam or panel that runs along x lies on a y line and in a bay counted along x, and the other way about.
A row that leaves out a storey, line or bay covers them all, and a later row overrides an earlier one.
"""

from collections.abc import Mapping
from typing import Any

from codes.errors import Refused
from codes.facts import FACTS, Fact, read_facts, read_inputs
from codes.frame.checks import MOST_SPANS, MOST_STOREYS, faults
from codes.frame.model.layout import WAYS, Frame
from codes.ground.declare import UNITS, Texts, choices
from codes.wording import phrase

SITE_KEYS = ("province", "district", "soil", "ss", "s1", "basin_zone")

_ALL = ("Leave empty for all.", "เว้นว่างหมายถึงทั้งหมด")
_STUDY = ("The default is the study's (Panyaroj 2023).", "ค่าเริ่มต้นมาจากงานวิจัย Panyaroj (2023)")
_ROWS = ("A later row overrides an earlier one.", "แถวหลังใช้แทนแถวก่อนหน้าในตำแหน่งที่ซ้ำกัน")
_CORNERS = ("Count the corner bars too.", "นับเหล็กที่มุมด้วย")
_SPANS = ("Between column centres, in order.", "วัดระหว่างศูนย์กลางเสา เรียงตามลำดับ")


def _fact(
    key: str,
    kind: str,
    limits: tuple[float, float] | tuple[None, None],
    label: Texts,
    hint: Texts | None = None,
    **details: Any,
) -> Fact:
    """The unit is the end of the key."""
    name, unit = f"frame.input.{key}", UNITS.get(key.rpartition("_")[2])
    help_text = phrase(f"{name}.help", *hint) if hint else None
    return Fact(key, kind, "frame", phrase(name, *label), help_text, unit, *limits, **details)


def _needed(
    key: str, kind: str, limits: tuple[float, float], label: Texts, hint: Texts | None = None, **details: Any
) -> Fact:
    return _fact(key, kind, limits, label, hint, required=True, **details)


def _direction(required: bool) -> Fact:
    ways = choices("frame.way", x=("Along x", "ตามทิศ x"), y=("Along y", "ตามทิศ y"))
    return _fact("direction", "choice", (None, None), ("Direction", "ทิศ"), choices=ways, required=required)


_STOREYS = (
    _fact("from_storey", "integer", (1, MOST_STOREYS), ("From storey", "ตั้งแต่ชั้น"), _ALL),
    _fact("to_storey", "integer", (1, MOST_STOREYS), ("To storey", "ถึงชั้น"), _ALL),
)
_PLACE = (
    _fact("line", "integer", (1, MOST_SPANS + 1), ("Line", "แนวที่"), _ALL),
    _fact("bay", "integer", (1, MOST_SPANS), ("Bay", "ช่วงที่"), _ALL),
    *_STOREYS,
)
_STEEL = (
    _needed("bar_mm", "number", (6, 40), ("Main bar diameter", "ขนาดเหล็กเสริมหลัก")),
    _fact("tie_mm", "number", (4, 20), ("Tie diameter", "ขนาดเหล็กปลอก"), default=6),
    _fact("cover_mm", "number", (10, 75), ("Cover to the ties", "ระยะหุ้มถึงเหล็กปลอก"), default=25),
)
_COLUMN = (
    *(
        _fact(
            f"{w}_line",
            "integer",
            (1, MOST_SPANS + 1),
            (f"Line counted along {w}", f"แนวที่ นับตามทิศ {w}"),
            _ALL,
        )
        for w in WAYS
    ),
    *_STOREYS,
    *(_needed(f"size_{w}_mm", "number", (120, 1500), (f"Size along {w}", f"ขนาดตามทิศ {w}")) for w in WAYS),
    *(
        _needed(
            f"bars_{w}",
            "integer",
            (2, 12),
            (f"Bars in a face along {w}", f"จำนวนเหล็กต่อด้านตามทิศ {w}"),
            _CORNERS,
        )
        for w in WAYS
    ),
    *_STEEL,
    _needed("tie_spacing_mm", "number", (25, 600), ("Tie spacing", "ระยะเรียงเหล็กปลอก")),
    _fact("tie_legs", "integer", (2, 8), ("Tie legs each way", "จำนวนขาเหล็กปลอกแต่ละทิศ"), default=2),
)
_BEAM = (
    _direction(required=False),
    *_PLACE,
    _needed("width_mm", "number", (120, 1500), ("Width", "ความกว้าง")),
    _needed("depth_mm", "number", (150, 1500), ("Depth, with the slab", "ความลึกรวมพื้น")),
    _needed("top_bars", "integer", (2, 20), ("Top bars at the supports", "จำนวนเหล็กบนที่จุดรองรับ")),
    _needed("bottom_bars", "integer", (2, 20), ("Bottom bars at the supports", "จำนวนเหล็กล่างที่จุดรองรับ")),
    *_STEEL,
)
_PANEL = (
    _direction(required=True),
    *_PLACE,
    _needed(
        "thickness_mm",
        "number",
        (0, 500),
        ("Thickness", "ความหนา"),
        ("0 removes a panel.", "ระบุ 0 เพื่อเอาผนังออก"),
    ),
    _fact(
        "height_m",
        "number",
        (0.3, 8),
        ("Height of the wall", "ความสูงผนัง"),
        (
            "Leave empty if it reaches the beam. A lower wall makes short columns.",
            "เว้นว่างหากก่อถึงท้องคาน ผนังที่เตี้ยกว่านั้นทำให้เกิดเสาสั้น",
        ),
    ),
    _fact("opening_width_m", "number", (0, 15), ("Total width of openings", "ความกว้างรวมของช่องเปิด")),
    _fact("opening_height_m", "number", (0, 8), ("Height of openings", "ความสูงของช่องเปิด")),
)

FRAME_INPUTS: tuple[Fact, ...] = (
    *(FACTS[key] for key in SITE_KEYS),
    *(
        _needed(
            f"spans_{w}_m",
            "numbers",
            (1, 15),
            (f"Spans along {w}", f"ช่วงเสาตามทิศ {w}"),
            _SPANS,
            most_items=MOST_SPANS,
        )
        for w in WAYS
    ),
    _needed(
        "storey_heights_m",
        "numbers",
        (2, 8),
        ("Storey heights", "ความสูงแต่ละชั้น"),
        ("Floor to floor, from the ground up.", "วัดจากพื้นถึงพื้น เรียงจากชั้นล่างขึ้นไป"),
        most_items=MOST_STOREYS,
    ),
    _fact(
        "floor_kpa",
        "number",
        (1, 30),
        ("Weight of a floor", "น้ำหนักต่อพื้นที่ของแต่ละชั้น"),
        (
            "With its beams, columns, walls and likely live load. The default is our own decision.",
            "รวมคาน เสา ผนัง และน้ำหนักบรรทุกจรที่น่าจะมี ค่าเริ่มต้นผู้พัฒนากำหนดเอง",
        ),
        default=11,
    ),
    _fact(
        "roof_kpa",
        "number",
        (0.5, 30),
        ("Weight of the roof", "น้ำหนักต่อพื้นที่ของหลังคา"),
        ("Leave empty if it is as heavy as a floor.", "เว้นว่างหากหนักเท่าพื้นชั้นอื่น"),
    ),
    _fact("concrete_mpa", "number", (8, 80), ("Concrete strength", "กำลังอัดคอนกรีต"), _STUDY, default=24),
    _fact(
        "bar_mpa",
        "number",
        (200, 700),
        ("Main bars' yield strength", "กำลังครากเหล็กเสริมหลัก"),
        _STUDY,
        default=300,
    ),
    _fact("tie_mpa", "number", (200, 700), ("Ties' yield strength", "กำลังครากเหล็กปลอก"), _STUDY, default=240),
    _fact("masonry_mpa", "number", (0.5, 25), ("Masonry strength", "กำลังอัดผนังก่อ"), _STUDY, default=6),
    _fact("columns", "objects", (1, 100), ("Columns", "เสา"), _ROWS, fields=_COLUMN, required=True),
    _fact("beams", "objects", (1, 100), ("Beams", "คาน"), _ROWS, fields=_BEAM, required=True),
    _fact("panels", "objects", (0, 300), ("Infill panels", "ผนังก่อ"), _ROWS, fields=_PANEL),
)


def read_frame(raw: Mapping[str, Any]) -> Frame:
    """A clean frame: plain JSON with its defaults filled in, which reads again unchanged.

    Raises `Refused` by path, such as `panels.2.bay`. Only the stripes need a site.
    """
    frame = read_inputs(raw, FRAME_INPUTS)
    errors = faults(frame)
    try:
        read_facts({key: frame[key] for key in SITE_KEYS if key in frame})
    except Refused as refused:
        errors |= refused.errors
    if errors:
        raise Refused(errors)
    return frame
