"""What the base-shear calculation says."""

from codes.ground.declare import phrases

SAY = phrases(
    "shear.say",
    whose_rule=(
        "This is Thailand's Ministerial Regulation of B.E. 2550 (2007). The 2564 regulation has replaced "
        "it, so use it for buildings permitted from late 2007 to 2021, not for new design.",
        "เกณฑ์นี้มาจากกฎกระทรวง พ.ศ. 2550 ของไทย ซึ่งถูกแทนที่ด้วยกฎกระทรวง พ.ศ. 2564 แล้ว "
        "จึงใช้กับอาคารที่ได้รับอนุญาตตั้งแต่ปลายปี 2550 ถึง 2564 ไม่ใช้ออกแบบอาคารใหม่",
    ),
    clause=("Regulation 2550, clause {clause}: {formula}", "กฎกระทรวง พ.ศ. 2550 ข้อ {clause}: {formula}"),
    stated=("Stated for this building", "ค่าที่ระบุสำหรับอาคารนี้"),
    needs_width=("Give the width, or the period.", "โปรดระบุความกว้างหรือคาบการแกว่ง"),
    needs_live=("A warehouse needs the live load of every storey.", "โกดังหรือคลังสินค้าต้องระบุน้ำหนักบรรทุกจรทุกชั้น"),
    drift=(
        "Storey {storey}: drift at most 0.5% of its height",
        "ชั้นที่ {storey}: การเคลื่อนตัวสัมพัทธ์ไม่เกินร้อยละ 0.5 ของความสูงชั้น",
    ),
    too_flexible=(
        "Storey {storey} drifts {percent:.3f}% of its height: raise its stiffness to at least "
        "{stiffness:,.0f} kN/m.",
        "ชั้นที่ {storey} เคลื่อนตัวร้อยละ {percent:.3f} ของความสูงชั้น ต้องเพิ่มสติฟเนสเป็นอย่างน้อย {stiffness:,.0f} "
        "กิโลนิวตัน/ม.",
    ),
    no_stiffness=(
        "Storey {storey} has no stiffness, so its drift cannot be checked.",
        "ชั้นที่ {storey} ไม่ได้ระบุสติฟเนส จึงตรวจสอบการเคลื่อนตัวไม่ได้",
    ),
)

VERDICTS = phrases(
    "shear.verdict",
    **{
        "none": (
            "Base shear {shear:,.1f} kN, {share:.1%} of the weight. Drift was not checked, as no stiffness "
            "was given.",
            "แรงเฉือนที่ฐาน {shear:,.1f} กิโลนิวตัน คิดเป็น {share:.1%} ของน้ำหนัก ไม่ได้ตรวจสอบการเคลื่อนตัว "
            "เพราะไม่ได้ระบุสติฟเนส",
        ),
        "pass": (
            "Base shear {shear:,.1f} kN, {share:.1%} of the weight. Every storey's drift is within the "
            "limit; strength is not checked.",
            "แรงเฉือนที่ฐาน {shear:,.1f} กิโลนิวตัน คิดเป็น {share:.1%} ของน้ำหนัก การเคลื่อนตัวทุกชั้นอยู่ในเกณฑ์ "
            "ทั้งนี้ไม่ได้ตรวจสอบกำลัง",
        ),
        "fail": (
            "Base shear {shear:,.1f} kN, {share:.1%} of the weight. Drift is over the limit: the building "
            "needs a detailed evaluation.",
            "แรงเฉือนที่ฐาน {shear:,.1f} กิโลนิวตัน คิดเป็น {share:.1%} ของน้ำหนัก การเคลื่อนตัวเกินเกณฑ์ "
            "ต้องประเมินอาคารโดยละเอียด",
        ),
        "unknown": (
            "Base shear {shear:,.1f} kN, {share:.1%} of the weight. The drift of some storeys is unknown.",
            "แรงเฉือนที่ฐาน {shear:,.1f} กิโลนิวตัน คิดเป็น {share:.1%} ของน้ำหนัก ยังไม่ทราบการเคลื่อนตัวของบางชั้น",
        ),
    },
)

STEPS = phrases(
    "shear.step",
    period=("Period T (s)", "คาบการแกว่ง T (วินาที)"),
    c=("Coefficient C", "สัมประสิทธิ์ C"),
    tower=("C after the water tower's limits on K × C", "ค่า C หลังจำกัดผลคูณ K × C ของหอถังน้ำ"),
    s=("Soil coefficient S", "สัมประสิทธิ์ของชั้นดิน S"),
    cs=("C × S, within its cap", "ผลคูณ C × S ไม่เกินค่าสูงสุด"),
    z=("Seismic intensity Z", "สัมประสิทธิ์ความเข้มของแผ่นดินไหว Z"),
    i=("Importance I", "ตัวคูณเกี่ยวกับการใช้อาคาร I"),
    k=("Structural coefficient K", "สัมประสิทธิ์ของโครงสร้าง K"),
    w=("Weight W (kN)", "น้ำหนักอาคาร W (กิโลนิวตัน)"),
    v=("Base shear V (kN)", "แรงเฉือนที่ฐาน V (กิโลนิวตัน)"),
    top=("Extra force at the top Ft (kN)", "แรงเพิ่มที่ชั้นบนสุด Ft (กิโลนิวตัน)"),
    force=("Force on top of storey {storey} (kN)", "แรงที่พื้นด้านบนของชั้นที่ {storey} (กิโลนิวตัน)"),
)

ADVICE = phrases(
    "shear.advice",
    dual=(
        "K = 0.80 holds only if the frame alone carries 25% of the force, the walls or bracing alone carry "
        "all of it, and together they share it by stiffness (clause 9).",
        "ใช้ K = 0.80 ได้เมื่อโครงเหนียวลำพังรับแรงได้ร้อยละ 25 กำแพงหรือโครงแกงแนงลำพังรับแรงได้ทั้งหมด "
        "และเมื่อทำงานร่วมกันแบ่งรับแรงตามสติฟเนส (ข้อ 9)",
    ),
    water_tower=(
        "K = 2.5 is for a braced tower on at least four columns that does not stand on a building (clause "
        "9).",
        "K = 2.5 ใช้กับหอถังน้ำที่มีแกงแนง มีเสาอย่างน้อย 4 ต้น และไม่ได้ตั้งอยู่บนอาคาร (ข้อ 9)",
    ),
    ductile_frame=(
        "K = 0.67 needs full ductile detailing. A frame with only limited ductility takes K = 1.0 (clause "
        "9).",
        "K = 0.67 ต้องมีรายละเอียดการเสริมเหล็กแบบเหนียวเต็มที่ โครงที่มีความเหนียวจำกัดใช้ K = 1.0 (ข้อ 9)",
    ),
    basin_soil=(
        "The regulation gives the provinces of area 1 as its example of very soft soil (clause 12). Confirm "
        "a firmer soil with borings.",
        "กฎกระทรวงยกจังหวัดในบริเวณที่ 1 เป็นตัวอย่างของดินอ่อนมาก (ข้อ 12) หากใช้ดินที่แข็งกว่าควรยืนยันด้วยการเจาะสำรวจ",
    ),
    regular=(
        "The static method is for regular buildings. An irregular one needs a dynamic analysis by a senior "
        "licensed engineer (clause 5).",
        "วิธีแรงสถิตใช้กับอาคารรูปทรงสม่ำเสมอ อาคารที่ไม่สม่ำเสมอต้องวิเคราะห์เชิงพลศาสตร์โดยวิศวกรระดับสามัญวิศวกรขึ้นไป (ข้อ 5)",
    ),
    members=(
        "Design each member for earthquake or wind, whichever is greater, and detail it for at least "
        "limited ductility (clause 4). Run this for both directions.",
        "ออกแบบแต่ละชิ้นส่วนด้วยผลของแผ่นดินไหวหรือแรงลมที่มากกว่า และให้มีความเหนียวจำกัดเป็นอย่างน้อย (ข้อ 4) "
        "ควรคำนวณทั้งสองทิศทาง",
    ),
    roots=(
        "Our copy of the regulation lost parts of the formulas for T and C, square roots included. They are "
        "recalled, not checked.",
        "สูตรของ T และ C ในสำเนากฎกระทรวงขาดหายบางส่วน รวมทั้งเครื่องหมายรากที่สอง จึงเติมจากความจำและยังไม่ได้ตรวจสอบ",
    ),
)
