"""What describes a pier, and the checks that its parts agree."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from codes.bridges.declare import KN, METRES, Texts, choices, declare
from codes.bridges.section import Section
from codes.bridges.section_inputs import PIER_SECTION, build_section
from codes.errors import Refused
from codes.facts import Fact, read_inputs
from codes.thailand import spectrum
from codes.wording import Message, phrase

BENTS = ("multi_column_bent", "pile_bent", "batter_pile_bent")

_TOPS = choices("top", ("free", "Free to rotate", "หมุนได้อิสระ"), ("fixed", "Fixed against rotation", "ยึดแน่น"))


def _load(key: str, least: float, label: Texts, hint: Texts, **more: Any) -> Fact:
    return declare(key, "number", "loads", label, hint, unit=KN, minimum=least, maximum=500_000, **more)


_WHOLE_PIER = ("Carried by the whole pier, unfactored.", "น้ำหนักที่ตอม่อทั้งตับรับ ยังไม่คูณตัวคูณน้ำหนัก")

PIER_INPUTS: tuple[Fact, ...] = (
    declare(
        "site",
        "object",
        "site",
        ("Site", "ที่ตั้ง"),
        ("A district, or Ss with S1, or a basin zone.", "ระบุอำเภอ หรือค่า Ss คู่กับ S1 หรือโซนของแอ่งกรุงเทพฯ"),
        fields=tuple(fact for fact in spectrum.INPUTS if fact.key != "periods_s"),
        required=True,
    ),
    declare(
        "importance",
        "choice",
        "pier",
        ("Importance", "ความสำคัญของสะพาน"),
        (
            "Critical: security routes, major river crossings, a span over 120 m. "
            "Essential: main highways, motorways, a span over 60 m.",
            "สำคัญมาก: เส้นทางความมั่นคง สะพานข้ามแม่น้ำสายหลัก หรือช่วงยาวเกิน 120 ม. "
            "สำคัญ: ทางหลวงสายหลัก ทางหลวงพิเศษ หรือช่วงยาวเกิน 60 ม.",
        ),
        choices=choices(
            "importance",
            ("critical", "Critical", "สำคัญมาก"),
            ("essential", "Essential", "สำคัญ"),
            ("other", "Other", "ทั่วไป"),
        ),
        required=True,
    ),
    declare(
        "substructure",
        "choice",
        "pier",
        ("Kind of pier", "ชนิดตอม่อ"),
        choices=choices(
            "substructure",
            ("single_column", "Single column", "เสาเดี่ยว"),
            ("wall_pier", "Wall pier", "ตอม่อแบบกำแพง"),
            ("multi_column_bent", "Multi-column bent", "ตอม่อหลายเสา"),
            ("pile_bent", "Concrete pile bent", "ตอม่อเสาเข็มคอนกรีต"),
            ("batter_pile_bent", "Concrete pile bent with batter piles", "ตอม่อเสาเข็มคอนกรีตที่มีเข็มเอียง"),
        ),
        default="single_column",
    ),
    declare(
        "columns",
        "integer",
        "pier",
        ("Columns or piles", "จำนวนเสาหรือเสาเข็ม"),
        ("For a bent. They share the load equally.", "สำหรับตอม่อหลายเสา โดยทุกต้นรับแรงเท่ากัน"),
        minimum=1,
        maximum=40,
    ),
    declare(
        "height_m",
        "number",
        "pier",
        ("Column height", "ความสูงเสา"),
        (
            "From the top of the footing, or a pile's point of fixity, to the superstructure.",
            "วัดจากหลังฐานราก หรือจุดยึดแน่นของเสาเข็ม ถึงโครงสร้างส่วนบน",
        ),
        unit=METRES,
        minimum=0.5,
        maximum=150,
        required=True,
    ),
    PIER_SECTION,
    *(
        declare(key, "choice", "pier", label, choices=_TOPS, default="free")
        for key, label in (
            ("top_longitudinal", ("Top, along the bridge", "ปลายบนของเสา ตามยาวสะพาน")),
            ("top_transverse", ("Top, across the bridge", "ปลายบนของเสา ตามขวางสะพาน")),
        )
    ),
    declare(
        "stiffness_factor",
        "number",
        "pier",
        ("Stiffness factor", "ตัวคูณสติฟเนส"),
        (
            "Effective I over gross I: 1 if uncracked.",
            "อัตราส่วน I ประสิทธิผลต่อ I ของหน้าตัดเต็ม เท่ากับ 1 เมื่อไม่แตกร้าว",
        ),
        minimum=0.05,
        maximum=1,
        default=1.0,
    ),
    _load("dc_kn", 10, ("Structure's weight, DC", "น้ำหนักโครงสร้าง DC"), _WHOLE_PIER, required=True),
    _load("dw_kn", 0, ("Surfacing and utilities, DW", "น้ำหนักผิวทางและสาธารณูปโภค DW"), _WHOLE_PIER, default=0),
    _load("dd_kn", 0, ("Downdrag, DD", "แรงฉุดลง DD"), _WHOLE_PIER, default=0),
    _load(
        "ll_kn",
        0,
        ("Live load with impact, LL", "น้ำหนักบรรทุกจรรวมแรงกระแทก LL"),
        ("Or give the spans and lanes, for HL-93.", "หรือระบุช่วงสะพานและจำนวนช่องจราจรเพื่อคำนวณตาม HL-93"),
    ),
    declare(
        "spans_m",
        "numbers",
        "loads",
        ("Spans at the pier", "ช่วงสะพานที่วางบนตอม่อ"),
        ("The one or two simple spans that meet here.", "ช่วงเดี่ยวหนึ่งหรือสองช่วงที่มาบรรจบกันบนตอม่อนี้"),
        unit=METRES,
        minimum=1,
        maximum=500,
        most_items=2,
    ),
    declare("lanes", "integer", "loads", ("Traffic lanes", "จำนวนช่องจราจร"), minimum=1, maximum=16),
    declare(
        "weight_basis",
        "choice",
        "loads",
        ("Seismic weight", "น้ำหนักที่ใช้คำนวณแรงแผ่นดินไหว"),
        choices=choices(
            "weight_basis",
            ("extreme", "Factored, extreme event", "น้ำหนักคูณตัวคูณ สภาวะรุนแรง"),
            ("service", "Unfactored, service", "น้ำหนักใช้งาน ไม่คูณตัวคูณ"),
        ),
        default="extreme",
    ),
)

_REFUSALS = {
    name: phrase(f"bridge.refuse.{name}", en, th)
    for name, en, th in [
        (
            "two_live_loads",
            "Give either the live load (ll_kn) or the spans and lanes, not both.",
            "ระบุน้ำหนักบรรทุกจร (ll_kn) หรือช่วงสะพานกับช่องจราจรอย่างใดอย่างหนึ่งเท่านั้น",
        ),
        (
            "no_live_load",
            "Give the live load, or the spans (spans_m) and lanes.",
            "โปรดระบุน้ำหนักบรรทุกจร หรือช่วงสะพาน (spans_m) และจำนวนช่องจราจร",
        ),
        ("span_count", "Give the one or two spans that meet at the pier.", "โปรดระบุหนึ่งหรือสองช่วงที่วางบนตอม่อนี้"),
        ("no_lanes", "Give the number of lanes with the spans.", "โปรดระบุจำนวนช่องจราจรคู่กับช่วงสะพาน"),
        (
            "bent_columns",
            "A bent has two or more columns: say how many.",
            "ตอม่อชนิดนี้มีเสาตั้งแต่สองต้น โปรดระบุจำนวน",
        ),
        (
            "one_column",
            "This kind of pier has one column. For more, choose a bent.",
            "ตอม่อชนิดนี้มีเสาต้นเดียว หากมีมากกว่านั้นโปรดเลือกตอม่อหลายเสา",
        ),
        ("round_wall", "A wall pier needs a rectangular section.", "ตอม่อแบบกำแพงต้องมีหน้าตัดสี่เหลี่ยม"),
    ]
}


class Pier(NamedTuple):
    given: dict[str, Any]  # the clean inputs, with defaults
    section: Section
    site: dict[str, Any]  # as the `spectrum` calculator gives it


def read_pier(raw: Mapping[str, Any]) -> Pier:
    """Raises `Refused` by field. Nothing is solved, so this is the quick way to validate a pier."""
    given = read_inputs(raw, PIER_INPUTS)
    errors: dict[str, list[Message]] = {key: [_REFUSALS[why]()] for key, why in _disagreements(given).items()}
    try:
        section = build_section(given["section"])
    except Refused as refused:
        errors |= refused.errors
    try:
        site = spectrum.spectrum({**given["site"], "periods_s": []})
    except Refused as refused:
        errors |= refused.within("site").errors
    if errors:
        raise Refused(errors)
    del site["periods_s"], site["sa"]
    return Pier({"columns": 1, **given}, section, site)


def _disagreements(given: Mapping[str, Any]) -> dict[str, str]:
    found: dict[str, str] = {}
    if "ll_kn" in given:
        found |= {key: "two_live_loads" for key in ("spans_m", "lanes") if key in given}
    elif "spans_m" not in given:
        found["ll_kn"] = "no_live_load"
    else:
        if len(given["spans_m"]) not in (1, 2):
            found["spans_m"] = "span_count"
        if "lanes" not in given:
            found["lanes"] = "no_lanes"
    is_bent = given["substructure"] in BENTS
    if is_bent != (given.get("columns", 1) > 1):
        found["columns"] = "bent_columns" if is_bent else "one_column"
    if given["substructure"] == "wall_pier" and given["section"]["shape"] == "circular":
        found["substructure"] = "round_wall"
    return found
