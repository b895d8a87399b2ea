"""What a pier's result says in words."""

from collections.abc import Mapping
from math import ceil
from typing import Any

from codes.bridges.pier_inputs import Pier
from codes.wording import Message, phrase
from codes.working import Assumption

MODES = {
    "axial": phrase("bridge.mode.axial", "axial load", "แรงตามแนวแกน"),
    "flexure": phrase("bridge.mode.flexure", "flexure", "การดัด"),
    "shear": phrase("bridge.mode.shear", "shear", "แรงเฉือน"),
}
_ADEQUATE = phrase(
    "bridge.verdict.adequate",
    "The pier is adequate: its largest demand-capacity ratio is {dcr:.2f}, in {mode}.",
    "ตอม่อมีกำลังเพียงพอ อัตราส่วนแรงต่อกำลังสูงสุดเท่ากับ {dcr:.2f} จาก{mode}",
)
_SHORT = phrase(
    "bridge.verdict.short",
    "The pier falls short in {mode}: the demand is {dcr:.2f} times its capacity.",
    "ตอม่อมีกำลังรับ{mode}ไม่เพียงพอ แรงที่เกิดขึ้นเป็น {dcr:.2f} เท่าของกำลัง",
)
_CRUSHED = phrase(
    "bridge.verdict.crushed",
    "The pier falls short under axial load alone: the load is {dcr:.2f} times its capacity, "
    "so flexure is not checked.",
    "ตอม่อรับแรงตามแนวแกนเพียงอย่างเดียวก็ไม่เพียงพอแล้ว แรงเป็น {dcr:.2f} เท่าของกำลัง จึงไม่ตรวจสอบการดัด",
)
_ONLY_BRITTLE = phrase(
    "bridge.verdict.brittle",
    "The pier is not adequate: its largest demand-capacity ratio is only {dcr:.2f}, but it would fail in "
    "shear before it could yield in flexure (our own check).",
    "ตอม่อไม่ผ่านเกณฑ์ แม้อัตราส่วนแรงต่อกำลังสูงสุดเป็นเพียง {dcr:.2f} "
    "แต่จะวิบัติด้วยแรงเฉือนก่อนครากด้วยการดัด (เกณฑ์ที่ผู้พัฒนากำหนดเอง)",
)
_BRITTLE = phrase(
    "bridge.warning.brittle",
    "Brittle failure: a plastic hinge would bring {hinge:,.0f} kN of shear, and the column resists "
    "{capacity:,.0f} kN. It would break suddenly, without the ductility that R assumes (our own check).",
    "เสี่ยงต่อการวิบัติแบบเปราะ จุดหมุนพลาสติกจะทำให้เกิดแรงเฉือน {hinge:,.0f} kN แต่เสารับได้ {capacity:,.0f} kN "
    "เสาจะวิบัติทันทีโดยไม่มีความเหนียวตามที่ค่า R สมมติไว้ (เกณฑ์ที่ผู้พัฒนากำหนดเอง)",
)
_SHARED = phrase(
    "bridge.assumed.shared",
    "The {columns} columns are taken as alike and upright, sharing every load equally. The axial force that "
    "overturning adds to the outer ones is left out (our own decision).",
    "สมมติให้เสาทั้ง {columns} ต้นเหมือนกัน ตั้งตรง และแบ่งรับแรงเท่ากัน "
    "โดยไม่คิดแรงตามแนวแกนที่เพิ่มในเสาต้นนอกจากการพลิกคว่ำ (ผู้พัฒนากำหนดเอง)",
)
_WALL = phrase(
    "bridge.assumed.wall",
    "The wall is checked as one wide column, with a wall pier's R in both directions (our own decision).",
    "ตรวจสอบกำแพงเสมือนเสากว้างหนึ่งต้น โดยใช้ค่า R ของตอม่อแบบกำแพงทั้งสองทิศทาง (ผู้พัฒนากำหนดเอง)",
)
_ODD_BARS = phrase(
    "bridge.assumed.odd_bars",
    "An odd number of bars makes one side stronger, so the worse sense of sway is taken (our own decision).",
    "เหล็กยืนจำนวนคี่ทำให้กำลังสองด้านไม่เท่ากัน จึงใช้ทิศการโยกที่วิกฤตกว่า (ผู้พัฒนากำหนดเอง)",
)
SCOPE = phrase(
    "bridge.scope",
    "Only the column's strength is checked: not slenderness, splices, confinement, foundations, bearings or "
    "seat lengths. The shear rules are recalled, not checked against AASHTO LRFD.",
    "ตรวจสอบเฉพาะกำลังของเสา ไม่รวมผลของความชะลูด การทาบเหล็ก การโอบรัด ฐานราก แผ่นรองคาน และระยะรองรับคาน "
    "ข้อกำหนดเรื่องแรงเฉือนมาจากความจำ ยังไม่ได้ตรวจสอบกับ AASHTO LRFD",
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
