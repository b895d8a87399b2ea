"""Whether a wall and its supports meet Japan's deemed-to-satisfy rules for landslide debris."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from codes.errors import Refused
from codes.facts import read_inputs
from codes.ground.findings import (
    PASS,
    UNKNOWN,
    Finding,
    Part,
    Stated,
    as_steps,
    finding,
    reasons,
    round_up,
    worst,
)
from codes.ground.landslide_inputs import LANDSLIDE_INPUTS
from codes.ground.landslide_wording import ADVICE, CHECKS, MEMBERS, SAY, VERDICTS
from codes.wording import Message
from codes.working import Step, step

LOW_DEBRIS_M, HIGH_DEBRIS_M = 1.0, 2.0
# Steel in mm²/m is w over these, for low and for high debris. Our copy lacks the wall's second.
WALL_DIVISOR = 0.159
BUTTRESS_DIVISORS = (1.291, 0.180)
FOOTING_DIVISORS = (1.070, 0.150)


class FrameColumn(NamedTuple):
    height_m: float
    force_kpa: float
    column_pct: float
    beam_pct: float


# Table 22, reconstructed from a scrambled copy.
FRAME_TABLE = (
    FrameColumn(0.5, 20, 0.44, 0.70),
    FrameColumn(0.6, 29, 0.44, 0.70),
    FrameColumn(0.7, 40, 0.44, 0.70),
    FrameColumn(0.8, 56, 0.44, 0.70),
    FrameColumn(0.9, 78, 0.44, 0.70),
    FrameColumn(1.0, 106, 0.44, 0.76),
    FrameColumn(1.1, 150, 0.46, 0.76),
)


class _Sheet(Stated):
    """Gathers the findings and the working as each member is checked."""

    def __init__(self, inputs: Mapping[str, Any]) -> None:
        super().__init__(inputs, LANDSLIDE_INPUTS)
        self.force: float = inputs["force_kpa"]
        self.height: float = inputs["debris_height_m"]
        self.findings: list[Finding] = []
        self.required: dict[str, float | None] = {}
        self.steps: list[Step] = [
            step(SAY["force"](), "", self.force, SAY["stated"](), "surveyed"),
            step(SAY["height"](), "", self.height, SAY["stated"](), "surveyed"),
        ]

    def check(self, name: str, item: str, *parts: Part, provenance: str = "source") -> None:
        self.findings.append(finding(name, CHECKS[name](), parts, _clause(name, item), provenance))
        self.steps += as_steps(self.findings[-1:])

    def undecided_steel(self, name: str, item: str, why: Part) -> None:
        self.required[name] = None
        self.check(name, item, Part(UNKNOWN, SAY["too_high"]()) if self.height > HIGH_DEBRIS_M else why)

    def steel(
        self, name: str, item: str, path: str, divisor: float, formula: str, provenance: str = "source"
    ) -> None:
        if self.height > HIGH_DEBRIS_M:
            self.undecided_steel(name, item, Part(UNKNOWN))
            return
        self.required[name] = area = self.force / divisor
        label = SAY["required"](check=CHECKS[name]())
        self.steps.append(step(label, "", area, _clause(name, f"{item}: {formula}"), provenance))
        self.check(name, item, self.at_least(path, area), provenance=provenance)

    def bars(self, name: str, item: str, prefix: str, widest: float) -> None:
        self.check(
            name, item, self.at_least(f"{prefix}_bar_mm", 9), self.at_most(f"{prefix}_spacing_mm", widest)
        )

    def thickness(self, member: str) -> Part:
        path, double = f"{member}.thickness_mm", self.get(f"{member}.double_layer")
        if double is None and 150 <= (self.get(path) or 0) < 200:
            return self.missing(f"{member}.double_layer")
        return self.at_least(path, 150 if double is False else 200)


def landslide(raw: Mapping[str, Any]) -> dict[str, Any]:
    inputs = read_inputs(raw, LANDSLIDE_INPUTS)
    framed = bool(inputs.get("frame")) or ("frame" in inputs and not inputs.get("buttress"))
    if framed and inputs.get("buttress"):
        raise Refused.field("frame", SAY["both"]())
    sheet = _Sheet(inputs)
    _wall(sheet)
    if framed:
        _frame(sheet)
    else:
        _buttress(sheet)
        _footing(sheet)
    checks = {each["id"]: each["status"] for each in sheet.findings}
    verdict = worst(checks.values())
    return {
        "checks": checks,
        "required": sheet.required,
        "verdict": verdict,
        "outcome": verdict,
        "verdict_text": VERDICTS[verdict](count=list(checks.values()).count(verdict), total=len(checks)),
        "whose_rule": SAY["whose_rule"](),
        "provisional": framed,
        "findings": sheet.findings,
        "advice": reasons(sheet.findings) + _advice(sheet, framed, verdict),
        "steps": sheet.steps,
        "diagram": {
            "support": "frame" if framed else "buttress",
            **{
                key: inputs.get(key)
                for key in ("force_kpa", "debris_height_m", "wall", "buttress", "footing", "frame")
            },
        },
    }


def _clause(check: str, item: str) -> Message:
    member = MEMBERS.get(check.partition("_")[0], MEMBERS["wall"])
    return SAY["clause"](member=member(), item=item)


def _wall(sheet: _Sheet) -> None:
    sheet.check("concrete", "(4)", sheet.at_least("fc_mpa", 18))
    sheet.check("wall_thickness", "(3)", sheet.thickness("wall"))
    sheet.check("wall_height", "(6)", sheet.at_least("wall.height_m", sheet.height))
    sheet.check("wall_openings", "(2)", *_openings(sheet))
    name, path, given = "wall_vertical_steel", "wall.vertical_mm2_m", sheet.get("wall_divisor")
    if sheet.height <= LOW_DEBRIS_M:
        sheet.steel(name, "(5)", path, WALL_DIVISOR, f"w / {WALL_DIVISOR}")
    elif given and given > WALL_DIVISOR:  # higher debris never needs less steel
        sheet.steel(name, "(5)", path, WALL_DIVISOR, f"w / {WALL_DIVISOR}", "decision")
    elif given:
        sheet.steel(name, "(5)", path, given, f"w / {given:g}", "surveyed")
    else:
        why = SAY["no_divisor"](least=round_up(sheet.force / WALL_DIVISOR))
        sheet.undecided_steel(name, "(5)", Part(UNKNOWN, why))
    sheet.bars("wall_horizontal_steel", "(7)", "wall.horizontal", 200)


def _openings(sheet: _Sheet) -> list[Part]:
    size = sheet.at_most("wall.opening_cm2", 100)
    if not sheet.get("wall.opening_cm2"):
        return [size]
    bars = sheet.at_least("wall.opening_bar_mm", 12)
    if size.status == PASS:
        return [bars]
    return [
        size,
        Part(
            size.status, SAY["close_opening"](), None if bars.status == PASS else ("wall.opening_bar_mm", 12)
        ),
    ]


def _buttress(sheet: _Sheet) -> None:
    sheet.check("buttress_spacing", "(4)", sheet.at_most("buttress.spacing_m", 4.0))
    sheet.check("buttress_thickness", "(6)", sheet.thickness("buttress"))
    name, divisor = "buttress_vertical_steel", BUTTRESS_DIVISORS[sheet.height > LOW_DEBRIS_M]
    if projection := sheet.get("buttress.projection_m"):
        sheet.steel(name, "(5)", "buttress.vertical_mm2_m", divisor * projection, f"w / ({divisor:.3f} D)")
    else:
        sheet.undecided_steel(name, "(5)", sheet.missing("buttress.projection_m"))
    sheet.bars("buttress_horizontal_steel", "(7)", "buttress.horizontal", 300)


def _stem(sheet: _Sheet) -> list[Part]:
    path, carried = "footing.stem_mm", ("wall.thickness_mm", "buttress.thickness_mm")
    thickest = max(sheet.get(each) or 0 for each in carried)
    parts = [
        sheet.at_least(path, thickest),
        *(sheet.missing(each) for each in carried if not sheet.get(each)),
    ]
    thickened = max(found["changes"].get(each, 0) for found in sheet.findings for each in carried)
    if sheet.get(path) and thickened > max(thickest, sheet.get(path)):
        parts.append(Part(PASS, SAY["stem_follows"](limit=thickened), (path, thickened)))
    return parts


def _footing(sheet: _Sheet) -> None:
    sheet.check("footing_stem", "(3)", *_stem(sheet))
    sheet.check("footing_slab", "(4)", sheet.at_least("footing.slab_mm", 300))
    divisor = FOOTING_DIVISORS[sheet.height > LOW_DEBRIS_M]
    sheet.steel("footing_steel", "(5)", "footing.steel_mm2_m", divisor, f"w / {divisor:.3f}")
    sheet.bars("footing_cross_steel", "(6)", "footing.cross", 300)


def _frame(sheet: _Sheet) -> None:
    covering = (
        each for each in FRAME_TABLE if sheet.height <= each.height_m and sheet.force <= each.force_kpa
    )
    column_steel = beam_steel = Part(UNKNOWN, SAY["beyond_table"]())
    if table := next(covering, None):
        column_steel = sheet.at_least("frame.column_steel_pct", table.column_pct)
        beam_steel = sheet.at_least("frame.beam_steel_pct", table.beam_pct)
        source = _clause("frame", f"(3): h <= {table.height_m}, w <= {table.force_kpa}")
        sheet.steps.append(step(SAY["column_pct"](), "", table.column_pct, source, "decision"))
        sheet.steps.append(step(SAY["beam_pct"](), "", table.beam_pct, source, "decision"))
    column = sheet.at_least("frame.column_mm", 300), sheet.at_least("frame.column_bars", 4), column_steel
    beam = sheet.at_least("frame.beam_depth_mm", 350), sheet.at_least("frame.stirrup_pct", 0.2), beam_steel
    sheet.check("frame_storey", "(2)", sheet.at_most("frame.storey_height_m", 3))
    sheet.check("frame_column", "(3)", *column, provenance="decision")
    sheet.check(
        "frame_ties", "(3)", sheet.at_least("frame.tie_mm", 10), sheet.at_most("frame.tie_spacing_mm", 100)
    )
    sheet.check("frame_beam", "(3)", *beam, provenance="decision")
    least = {"foundation_depth_mm": 500, "slab_mm": 200, "upstand_mm": 800, "upstand_steel_pct": 0.4}
    sheet.check(
        "frame_foundation", "(4)", *(sheet.at_least(f"frame.{key}", limit) for key, limit in least.items())
    )


def _advice(sheet: _Sheet, framed: bool, verdict: str) -> list[Message]:
    divisor, needs_divisor = sheet.get("wall_divisor"), LOW_DEBRIS_M < sheet.height <= HIGH_DEBRIS_M
    applies = {
        "no_support": not framed and not sheet.get("buttress"),
        "unused_footing": framed and sheet.get("footing"),
        "unused_divisor": divisor and not needs_divisor,
        "buttress": not framed,
        "provisional": framed,
        "beams": framed,
        "other_method": framed and verdict != PASS,
        "reinforced": True,
        "scope": True,
    }
    return [ADVICE[name]() for name, holds in applies.items() if holds]
