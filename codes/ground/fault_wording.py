"""What the fault-zone check says."""

from codes.ground.declare import phrases
from codes.wording import Message

SAY = phrases(
    "fault.say",
    whose_rule=(
        "This is Iran's 2020 directive for construction in fault zones, written for new buildings. In "
        "Thailand it is advice, not law.",
        "เกณฑ์นี้มาจากข้อกำหนดการก่อสร้างในเขตรอยเลื่อนของอิหร่าน พ.ศ. 2563 ซึ่งใช้กับอาคารสร้างใหม่ "
        "ในประเทศไทยเป็นเพียงคำแนะนำ ไม่ใช่กฎหมาย",
    ),
    clause=("Iranian directive, clause {clause}", "ข้อกำหนดของอิหร่าน ข้อ {clause}"),
    formula=("Iranian directive, clause {clause}: {formula}", "ข้อกำหนดของอิหร่าน ข้อ {clause}: {formula}"),
    stated=("Stated for this fault", "ค่าที่ระบุสำหรับรอยเลื่อนนี้"),
    needed=(
        "Give this, or a design displacement from a site study.",
        "โปรดระบุค่านี้ หรือระบุระยะเลื่อนออกแบบจากการศึกษาเฉพาะพื้นที่",
    ),
    magnitudes=(
        "The largest magnitude, {largest:.2f}, must be above min_magnitude, {smallest:g}.",
        "ขนาดสูงสุด {largest:.2f} ต้องมากกว่าขนาดต่ำสุด (min_magnitude) {smallest:g}",
    ),
    barred=(
        "A building of this importance is barred from this zone: use another site, or move this use "
        "elsewhere.",
        "ห้ามสร้างอาคารที่มีความสำคัญระดับนี้ในเขตนี้ ควรเปลี่ยนที่ตั้งหรือย้ายการใช้งานไปที่อื่น",
    ),
    needs_special=(
        "General measures are not enough here: take the special measures.",
        "มาตรการทั่วไปไม่เพียงพอในกรณีนี้ ต้องใช้มาตรการพิเศษ",
    ),
    on_trace=(
        "A building under {least} m from an active trace cannot be outside its zone. Check the distance.",
        "อาคารที่ห่างจากแนวรอยเลื่อนมีพลังไม่ถึง {least} ม. ย่อมอยู่ในเขตรอยเลื่อน โปรดตรวจสอบระยะ",
    ),
    needs_mat=("Put the whole building on a mat foundation.", "ต้องใช้ฐานรากแพรองรับอาคารทั้งหลัง"),
)

VERDICTS = phrases(
    "fault.verdict",
    **{
        "none": (
            "Fault-zone hazard: {zone}. Design displacement {d:.2f} m. No building was checked.",
            "อันตรายของเขตรอยเลื่อน: {zone} ระยะเลื่อนออกแบบ {d:.2f} ม. ไม่ได้ตรวจสอบอาคาร",
        ),
        "exempt": (
            "Fault-zone hazard: {zone}. Design displacement {d:.2f} m. The directive sets no limits on a "
            "building of low importance.",
            "อันตรายของเขตรอยเลื่อน: {zone} ระยะเลื่อนออกแบบ {d:.2f} ม. ข้อกำหนดไม่จำกัดอาคารที่มีความสำคัญน้อย",
        ),
        "outside": (
            "The building is outside the fault zone.",
            "อาคารอยู่นอกเขตรอยเลื่อน",
        ),
        "zone_unknown": (
            "It is not known whether the building is inside the fault zone, where these limits apply. Find "
            "out from an official map or a site study.",
            "ยังไม่ทราบว่าอาคารอยู่ในเขตรอยเลื่อนซึ่งใช้เกณฑ์เหล่านี้หรือไม่ โปรดตรวจสอบจากแผนที่ทางการหรือผลศึกษาเฉพาะพื้นที่",
        ),
        "pass": (
            "Fault-zone hazard: {zone}. Design displacement {d:.2f} m. The building is within the limits, "
            "provided that the listed measures are taken.",
            "อันตรายของเขตรอยเลื่อน: {zone} ระยะเลื่อนออกแบบ {d:.2f} ม. อาคารอยู่ในเกณฑ์ โดยต้องทำตามมาตรการที่ระบุ",
        ),
        "fail": (
            "Fault-zone hazard: {zone}. Design displacement {d:.2f} m. The building is outside the limits "
            "and needs a detailed evaluation.",
            "อันตรายของเขตรอยเลื่อน: {zone} ระยะเลื่อนออกแบบ {d:.2f} ม. อาคารไม่ผ่านเกณฑ์ ต้องประเมินโดยละเอียด",
        ),
        "unknown": (
            "Fault-zone hazard: {zone}. Design displacement {d:.2f} m. Too little is known of the building "
            "to say whether it is within the limits.",
            "อันตรายของเขตรอยเลื่อน: {zone} ระยะเลื่อนออกแบบ {d:.2f} ม. ข้อมูลอาคารไม่พอที่จะสรุปว่าผ่านเกณฑ์หรือไม่",
        ),
    },
)

ZONES = phrases(
    "fault.zone",
    low=("low", "ต่ำ"),
    medium=("medium", "ปานกลาง"),
    high=("high", "สูง"),
    very_high=("very high", "สูงมาก"),
)

STEPS = phrases(
    "fault.step",
    max_displacement=("Maximum displacement Dmax (m)", "ระยะเลื่อนสูงสุด Dmax (ม.)"),
    max_magnitude=("Largest magnitude Mmax", "ขนาดแผ่นดินไหวสูงสุด Mmax"),
    rigidity=("Rigidity of the crust (GPa)", "โมดูลัสเฉือนของเปลือกโลก (GPa)"),
    moment_rate=("Moment rate Mo (10^15 N·m a year)", "อัตราโมเมนต์ Mo (10^15 นิวตัน·ม. ต่อปี)"),
    a=(
        "Gutenberg-Richter a for b = {b:g}, by an integral in place of the directive's sum",
        "ค่า a ของกูเทนเบิร์ก-ริกเตอร์ เมื่อ b = {b:g} ใช้ปริพันธ์แทนผลรวมในข้อกำหนด",
    ),
    design_magnitude=(
        "Design magnitude M, once in {years:,.0f} years",
        "ขนาดแผ่นดินไหวออกแบบ M ที่คาบการเกิดซ้ำ {years:,.0f} ปี",
    ),
    design_displacement=("Design displacement d (m)", "ระยะเลื่อนออกแบบ d (ม.)"),
    comparison=("For comparison, d for any mechanism (m)", "ค่าเปรียบเทียบ d จากสูตรสำหรับรอยเลื่อนทุกชนิด (ม.)"),
    governing=(
        "The site study's d is larger, so it stands for Dmax (m)",
        "ค่า d จากการศึกษาเฉพาะพื้นที่มากกว่า จึงใช้แทน Dmax (ม.)",
    ),
    zone=("Hazard class of the zone", "ระดับอันตรายของเขต"),
    max_storeys=("Most storeys allowed", "จำนวนชั้นสูงสุดที่ยอมให้"),
    min_gap_m=("Smallest gap allowed (m)", "ระยะเว้นน้อยที่สุดที่ยอมให้ (ม.)"),
    fill_m=("Granular fill under the mat (m)", "ความหนาชั้นวัสดุมวลหยาบใต้ฐานรากแพ (ม.)"),
)

CHECKS = phrases(
    "fault.check",
    in_zone=("Inside the fault zone", "อยู่ในเขตรอยเลื่อน"),
    importance=("Importance allowed in this zone", "ความสำคัญของอาคารที่ยอมให้ในเขตนี้"),
    measures=("Level of measures", "ระดับของมาตรการ"),
    storeys=("Number of storeys", "จำนวนชั้น"),
    gap=("Gap to soil and neighbours", "ระยะเว้นจากดินและอาคารข้างเคียง"),
    plan=("Plan at most 40 m long", "ผังอาคารยาวไม่เกิน 40 ม."),
    foundation=("Mat foundation", "ฐานรากแพ"),
    setback=("At least 5 m from an active trace", "ห่างจากแนวรอยเลื่อนมีพลังอย่างน้อย 5 ม."),
)

ADVICE = phrases(
    "fault.advice",
    extrapolated=(
        "The design magnitude, {magnitude:.2f}, is outside the formula's range of {low} to {high}, so the "
        "displacement is extrapolated.",
        "ขนาดออกแบบ {magnitude:.2f} อยู่นอกช่วง {low} ถึง {high} ของสูตร ระยะเลื่อนจึงเป็นค่าประมาณนอกช่วง",
    ),
    comparison=(
        "The formula for any mechanism gives {d:.2f} m, and a hazard class of {zone}.",
        "สูตรสำหรับรอยเลื่อนทุกชนิดให้ระยะเลื่อน {d:.2f} ม. และระดับอันตราย{zone}",
    ),
    by_distance=(
        "The zone was not given, so the distance decided: inside up to {near} m from the trace, and outside "
        "from {far} km (our own decision).",
        "ไม่ได้ระบุเขต จึงพิจารณาจากระยะ: ไม่เกิน {near} ม. จากแนวรอยเลื่อนถือว่าอยู่ในเขต และตั้งแต่ {far} กม. "
        "ถือว่าอยู่นอกเขต (ผู้พัฒนากำหนดเอง)",
    ),
    if_inside=(
        "Inside the zone, the building would miss these limits: {checks}.",
        "หากอยู่ในเขต อาคารจะไม่ผ่านเกณฑ์เหล่านี้: {checks}",
    ),
    unusual_b=(
        "b is outside the usual range of 0.8 to 1.2: check it.",
        "ค่า b อยู่นอกช่วงปกติ 0.8 ถึง 1.2 โปรดตรวจสอบ",
    ),
    short_return=(
        "The return period is under the directive's 475 years, so the displacement is too small for design.",
        "คาบการเกิดซ้ำน้อยกว่า 475 ปีตามข้อกำหนด ระยะเลื่อนจึงต่ำเกินกว่าจะใช้ออกแบบ",
    ),
    near_trace=(
        "The building is under 5 m from an active trace. The directive sets no setback in this case, but we "
        "advise one (our own decision).",
        "อาคารห่างจากแนวรอยเลื่อนมีพลังไม่ถึง 5 ม. ข้อกำหนดไม่ได้บังคับระยะร่นในกรณีนี้ แต่แนะนำให้ร่นออก (ผู้พัฒนากำหนดเอง)",
    ),
    high_importance=(
        "Our copy of Table 2 both bars high importance from medium and low zones and admits it with special "
        "measures. We follow the second reading. The directive gives no return period for such a building: "
        "consider one longer than 475 years.",
        "สำเนาตารางที่ 2 ระบุทั้งห้ามอาคารความสำคัญสูงในเขตอันตรายปานกลางและต่ำ และยอมให้เมื่อใช้มาตรการพิเศษ "
        "ที่นี่ใช้ความหมายหลัง ข้อกำหนดไม่ได้ระบุคาบการเกิดซ้ำของอาคารกลุ่มนี้ ควรพิจารณาค่าที่ยาวกว่า 475 ปี",
    ),
    stricter_gap=(
        "Our copy of Table 2 gives a gap of d for special measures in a high zone. We use 1.4 d, like its "
        "other rows (our own decision).",
        "สำเนาตารางที่ 2 ให้ระยะเว้นเท่ากับ d สำหรับมาตรการพิเศษในเขตอันตรายสูง ที่นี่ใช้ 1.4 d เหมือนแถวอื่น (ผู้พัฒนากำหนดเอง)",
    ),
    rotation=(
        "If the foundation rotates more than 1/300 between two columns, analyse and design the building for "
        "that uneven settlement (clause 11-3).",
        "หากฐานรากระหว่างเสาสองต้นเอียงเกิน 1/300 ต้องวิเคราะห์และออกแบบอาคารให้รับการทรุดตัวไม่เท่ากันนั้น (ข้อ 11-3)",
    ),
    oblique=(
        "Fill answers vertical movement and the sliding layer horizontal movement. A fault that moves over "
        "0.10 m each way needs both (clause 10).",
        "ชั้นวัสดุถมรองรับการเลื่อนแนวดิ่ง ส่วนชั้นเลื่อนไถลรองรับการเลื่อนแนวราบ หากรอยเลื่อนเคลื่อนเกิน 0.10 ม. "
        "ทั้งสองแนวต้องใช้ทั้งคู่ (ข้อ 10)",
    ),
    stricter_rule=(
        "On a plot partly in a zone, or in two zones, the stricter limits govern the whole building. A "
        "stricter local rule also prevails (clauses 2 and 5).",
        "หากที่ดินอยู่ในเขตเพียงบางส่วนหรือคร่อมสองเขต ให้ใช้เกณฑ์ที่เข้มงวดกว่ากับอาคารทั้งหลัง "
        "และหากกฎในท้องที่เข้มงวดกว่าให้ใช้กฎนั้น (ข้อ 2 และ 5)",
    ),
    departures=(
        "A departure from these limits, or another remedy, needs a site study and approval by an expert "
        "committee (clauses 5 and 13).",
        "การผ่อนผันเกณฑ์หรือการแก้ไขด้วยวิธีอื่น ต้องมีผลศึกษาเฉพาะพื้นที่และได้รับความเห็นชอบจากคณะกรรมการผู้เชี่ยวชาญ (ข้อ 5 และ "
        "13)",
    ),
    avoid=(
        "A class of medium or above is a major hazard. Avoid building here if possible, and prefer parks, "
        "roads at ground level or light sports structures (clause 2).",
        "ระดับปานกลางขึ้นไปถือเป็นอันตรายสำคัญ ควรเลี่ยงการก่อสร้าง และใช้ที่ดินเป็นสวน ถนนระดับดิน หรือลานกีฬาโครงสร้างเบา (ข้อ "
        "2)",
    ),
    bedrock=(
        "The displacements are at bedrock; a study may correct them for the soil above (clause 4-3).",
        "ระยะเลื่อนเป็นค่าที่ชั้นหิน อาจปรับแก้ผลของชั้นดินด้านบนได้ด้วยการศึกษา (ข้อ 4-3)",
    ),
)


def clause(number: str, formula: str | None = None) -> Message:
    """A1-2 is part 2 of appendix 1."""
    return SAY["formula"](clause=number, formula=formula) if formula else SAY["clause"](clause=number)
