"""What a pier's result says in words."""

from collections.abc import Mapping
from math import ceil
from typing import Any

from codes.bridges.pier_inputs import Pier
from codes.wording import Message, phrase
from codes.working import Assumption

MODES = {
    "axial": phrase("bridge.mode.axial", "axial load"),
    "flexure": phrase("bridge.mode.flexure", "flexure"),
    "shear": phrase("bridge.mode.shear", "shear"),
}
_ADEQUATE = phrase(
    "bridge.verdict.adequate",
    "The pier is adequate: its largest demand-capacity ratio is {dcr:.2f}, in {mode}.",
)
_SHORT = phrase(
    "bridge.verdict.short", "The pier falls short in {mode}: the demand is {dcr:.2f} times its capacity."
)
_CRUSHED = phrase(
    "bridge.verdict.crushed",
    "The pier falls short under axial load alone: the load is {dcr:.2f} times its capacity, "
    "so flexure is not checked.",
)
_ONLY_BRITTLE = phrase(
    "bridge.verdict.brittle",
    "The pier is not adequate: its largest demand-capacity ratio is only {dcr:.2f}, but it would fail in "
    "shear before it could yield in flexure (our own check).",
)
_BRITTLE = phrase(
    "bridge.warning.brittle",
    "Brittle failure: a plastic hinge would bring {hinge:,.0f} kN of shear, and the column resists "
    "{capacity:,.0f} kN. It would break suddenly, without the ductility that R assumes (our own check).",
)
_SHARED = phrase(
    "bridge.assumed.shared",
    "The {columns} columns are taken as alike and upright, sharing every load equally. The axial force that "
    "overturning adds to the outer ones is left out (our own decision).",
)
_WALL = phrase(
    "bridge.assumed.wall",
    "The wall is checked as one wide column, with a wall pier's R in both directions (our own decision).",
)
_ODD_BARS = phrase(
    "bridge.assumed.odd_bars",
    "An odd number of bars makes one side stronger, so the worse sense of sway is taken (our own decision).",
)
SCOPE = phrase(
    "bridge.scope",
    "Only the column's strength is checked: not slenderness, splices, confinement, foundations, bearings or "
    "seat lengths. The shear rules are recalled, not checked against AASHTO LRFD.",
)


def verdict(result: Mapping[str, Any]) -> Message:
    dcr, mode = result[f"dcr_{result['governing']}"], MODES[result["governing"]]()
    if dcr <= 1:
        return _ADEQUATE(dcr=dcr, mode=mode) if result["adequate"] else _ONLY_BRITTLE(dcr=dcr)
    # A failing ratio must not read as 1.00.
    shown = ceil(dcr * 100) / 100 if dcr < 1.01 else dcr
    return _CRUSHED(dcr=shown) if result["dcr_flexure"] is None else _SHORT(dcr=shown, mode=mode)


def brittle_warning(result: Mapping[str, Any]) -> Message | None:
    if not result["shear_critical"]:
        return None
    worst = max(result["shear"].values(), key=lambda check: check["hinge_kn"] / check["capacity_kn"])
    return _BRITTLE(hinge=worst["hinge_kn"], capacity=worst["capacity_kn"])


def assumptions(pier: Pier) -> list[Assumption]:
    assumed: list[Assumption] = list(pier.site["assumed"])
    if (columns := pier.given["columns"]) > 1:
        assumed.append({"fact": "columns", "value": columns, "text": _SHARED(columns=columns)})
    if pier.given["substructure"] == "wall_pier":
        assumed.append({"fact": "substructure", "value": "wall_pier", "text": _WALL()})
    if len(pier.section.senses(0)) > 1:
        assumed.append({"fact": "bars", "value": len(pier.section.bars), "text": _ODD_BARS()})
    return assumed
