"""The result in words that a school director can act on."""

from codes.facts import Facts
from codes.methods.assumptions import fact_label
from codes.methods.method import Result
from codes.wording import Message, phrase

VERDICTS = {
    name: phrase(f"verdict.{name}", en, th)()
    for name, en, th in [
        (
            "high",
            "This building could be badly damaged or collapse in a strong earthquake, so an engineer should "
            "evaluate it in detail soon.",
            "อาคารนี้อาจเสียหายหนักหรือพังถล่มเมื่อเกิดแผ่นดินไหวรุนแรง จึงควรให้วิศวกรประเมินอย่างละเอียดโดยเร็ว",
        ),
        (
            "medium_some_high",
            "This building's earthquake risk is medium overall, but at least one method rates it high, so "
            "an engineer should evaluate it in detail.",
            "อาคารนี้มีความเสี่ยงจากแผ่นดินไหวโดยรวมปานกลาง แต่มีอย่างน้อยหนึ่งวิธีที่ให้ผลว่าเสี่ยงสูง "
            "จึงควรให้วิศวกรประเมินอย่างละเอียด",
        ),
        (
            "medium_evaluate",
            "This building's earthquake risk is medium, with warning signs that an engineer should evaluate "
            "in detail.",
            "อาคารนี้มีความเสี่ยงจากแผ่นดินไหวปานกลาง และมีสัญญาณเตือนที่ควรให้วิศวกรประเมินอย่างละเอียด",
        ),
        (
            "medium_unfinished",
            "The facts so far point to a medium earthquake risk, but it could be higher, so the survey must "
            "be finished.",
            "ข้อมูลเท่าที่มีชี้ว่าอาคารนี้มีความเสี่ยงจากแผ่นดินไหวปานกลาง แต่อาจสูงกว่านี้ได้ จึงต้องสำรวจให้ครบ",
        ),
        (
            "medium_doubts",
            "This building's earthquake risk is medium, and points that are still to be checked could make "
            "it higher.",
            "อาคารนี้มีความเสี่ยงจากแผ่นดินไหวปานกลาง และยังมีข้อที่ต้องตรวจสอบซึ่งอาจทำให้ความเสี่ยงสูงขึ้น",
        ),
        (
            "medium",
            "This building's earthquake risk is medium: it could be damaged, though screening found nothing "
            "that calls for a detailed evaluation.",
            "อาคารนี้มีความเสี่ยงจากแผ่นดินไหวปานกลาง คืออาจเสียหายได้ แต่การคัดกรองไม่พบเหตุที่ต้องประเมินอย่างละเอียด",
        ),
        (
            "low_doubts",
            "What was seen points to a low earthquake risk, but points that are still to be checked could "
            "make it higher.",
            "สิ่งที่สำรวจพบชี้ว่าอาคารนี้มีความเสี่ยงจากแผ่นดินไหวต่ำ แต่ยังมีข้อที่ต้องตรวจสอบซึ่งอาจทำให้ความเสี่ยงสูงขึ้น",
        ),
        (
            "low",
            "Screening puts this building's earthquake risk as low, which is not a guarantee that it will "
            "be undamaged.",
            "ผลคัดกรองชี้ว่าอาคารนี้มีความเสี่ยงจากแผ่นดินไหวต่ำ แต่ไม่ได้รับประกันว่าจะไม่เสียหาย",
        ),
        (
            "unknown_evaluate",
            "Too little is known to rate this building, but there is already a warning sign that an "
            "engineer should evaluate in detail.",
            "ข้อมูลยังไม่พอที่จะบอกระดับความเสี่ยงของอาคารนี้ แต่พบสัญญาณเตือนแล้ว จึงควรให้วิศวกรประเมินอย่างละเอียด",
        ),
        (
            "unknown",
            "Too little is known to rate this building, so do not take it as safe until it has been "
            "surveyed in full.",
            "ข้อมูลยังไม่พอที่จะบอกระดับความเสี่ยงของอาคารนี้ จึงอย่าเพิ่งถือว่าปลอดภัยจนกว่าจะสำรวจครบ",
        ),
    ]
}

EVALUATE_SOON = phrase(
    "next.evaluate_soon",
    "Ask a licensed structural engineer for a detailed seismic evaluation, ahead of buildings with a lower "
    "risk.",
    "ขอให้วิศวกรโครงสร้างที่มีใบอนุญาตประเมินความต้านทานแผ่นดินไหวอย่างละเอียด ก่อนอาคารที่เสี่ยงน้อยกว่า",
)()
EVALUATE = phrase(
    "next.evaluate",
    "Ask a licensed structural engineer for a detailed seismic evaluation.",
    "ขอให้วิศวกรโครงสร้างที่มีใบอนุญาตประเมินความต้านทานแผ่นดินไหวอย่างละเอียด",
)()
GROUND = phrase(
    "next.ground",
    "Have a geotechnical engineer study the ground at this site.",
    "ให้วิศวกรปฐพีตรวจสอบสภาพพื้นดินบริเวณที่ตั้งอาคาร",
)()
REMEDIES = {
    key: phrase(f"next.{key}", en, th)()
    for key, en, th in [
        (
            "falling_hazards",
            "Secure or remove what could fall, such as parapets, ceilings, tanks and signs, starting above "
            "exits.",
            "ยึดหรือรื้อสิ่งที่อาจร่วงหล่น เช่น ผนังกันตก ฝ้าเพดาน ถังน้ำ และป้าย โดยเริ่มจากเหนือทางออก",
        ),
        (
            "vital_equipment_hazards",
            "Anchor the equipment that must keep working after an earthquake.",
            "ยึดอุปกรณ์ที่ต้องใช้งานได้หลังแผ่นดินไหวให้มั่นคง",
        ),
        (
            "deterioration",
            "Have the cracked, rusted or decayed members inspected and repaired.",
            "ให้ตรวจและซ่อมชิ้นส่วนโครงสร้างที่ร้าว เป็นสนิม หรือผุ",
        ),
    ]
}
LOOK_UP = phrase(
    "next.look_up",
    "Look for things that could fall, such as parapets, ceilings, tanks and signs, and secure them.",
    "ตรวจหาสิ่งที่อาจร่วงหล่น เช่น ผนังกันตก ฝ้าเพดาน ถังน้ำ และป้าย แล้วยึดให้มั่นคง",
)()
COLLECT = phrase(
    "next.collect",
    "Finish the walk-around survey. It still needs: {facts}.",
    "สำรวจรอบอาคารให้ครบ ข้อมูลที่ยังขาด: {facts}",
)
CHECK = phrase("next.check", "Check what the survey left unknown: {facts}.", "ตรวจสอบข้อที่ยังไม่ทราบ: {facts}")
RECONCILE = phrase(
    "next.reconcile",
    "Look again at the irregularities: the overall judgement is milder than the features recorded.",
    "ตรวจสอบความไม่สม่ำเสมออีกครั้ง เพราะข้อสรุปของผู้สำรวจเบากว่าลักษณะที่บันทึกไว้",
)()
MEASURE = phrase(
    "next.measure",
    "Measure the ground storey's columns and walls, and the floor area above them, to add two checks of "
    "strength.",
    "วัดเสาและผนังชั้นล่าง และพื้นที่อาคารที่อยู่เหนือขึ้นไป เพื่อตรวจสอบกำลังเพิ่มอีกสองวิธี",
)()
KEEP_READY = phrase(
    "next.keep_ready",
    "Practise earthquake drills, and survey again after any alteration or strong shaking.",
    "ซ้อมรับมือแผ่นดินไหวเป็นประจำ และสำรวจใหม่เมื่อมีการดัดแปลงอาคารหรือเกิดแผ่นดินไหวรุนแรง",
)()

GROUND_HAZARDS = ("liquefaction", "landslide", "fault_rupture")
WALK_AROUND = ("fema", "dpt", "nrc")
# The questions that settle a summary which a surveyor may not be able to judge.
SETTLED_BY = {"vertical_irregularity": ("soft_storey", "short_columns"), "plan_irregularity": ("torsion",)}


def sentence(level: str, detailed: bool | None, levels: list[str], doubts: bool) -> Message:
    """`levels` are the scored methods'; `doubts` says that something unchecked could make things worse."""
    if level == "high":
        return VERDICTS["high"]
    if level == "unknown":
        return VERDICTS["unknown_evaluate" if detailed else "unknown"]
    if detailed:
        return VERDICTS["medium_some_high" if "high" in levels else "medium_evaluate"]
    if detailed is None:
        return VERDICTS["medium_unfinished"]
    return VERDICTS[f"{level}_doubts" if doubts else level]


def next_steps(
    facts: Facts,
    results: dict[str, Result],
    level: str,
    detailed: bool | None,
    unchecked: list[str],
    contradicted: bool,
) -> list[Message]:
    """What to do, the most urgent first."""
    steps = [EVALUATE_SOON if level == "high" else EVALUATE] if detailed else []
    if facts.get("soil") == "F" or any(map(facts.get, GROUND_HAZARDS)):
        steps.append(GROUND)
    steps += [remedy for key, remedy in REMEDIES.items() if facts.get(key)]
    missing = dict.fromkeys([key for name in WALK_AROUND for key in results[name].get("missing", ())])
    if missing:
        questions = [key for lack in missing for key in SETTLED_BY.get(lack, (lack,)) if key not in facts]
        steps.append(COLLECT(facts=list(map(fact_label, questions))))
    elif unchecked and not detailed:  # an engineer's evaluation covers these
        steps.append(CHECK(facts=list(map(fact_label, unchecked))))
    if contradicted:
        steps.append(RECONCILE)
    if "falling_hazards" not in facts:
        steps.append(LOOK_UP)
    if not missing and results["ncree"]["status"] == "incomplete":
        steps.append(MEASURE)
    return [*steps, KEEP_READY]
