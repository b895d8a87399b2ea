"""What the frame model says."""

from codes.ground.declare import phrases

# How a column reaches each state. The keys are the `mode` of a result.
MODES = phrases(
    "frame.mode",
    **{"yield": ("main bars yield", "เหล็กเสริมหลักคราก")},
    wide_cracks=("cracks open to about 1 mm", "รอยร้าวกว้างราว 1 มม."),
    spalling=("cover spalls", "คอนกรีตหุ้มกะเทาะ"),
    core_damage=("the core is damaged", "แกนคอนกรีตเสียหาย"),
    bar_damage=("a bar buckles or breaks", "เหล็กเสริมโก่งเดาะหรือหัก"),
    core_crushing=("a column's core crushes", "แกนคอนกรีตของเสาถูกอัดแตก"),
    bar_rupture=("a column's bars rupture", "เหล็กเสริมของเสาขาด"),
    shear=("a column fails in shear", "เสาวิบัติด้วยแรงเฉือน"),
    flexure_shear=(
        "a yielded column sways until it loses its shear strength",
        "เสาที่ครากแล้วเซจนสูญเสียกำลังรับแรงเฉือน",
    ),
    sway=("the storey sways to collapse", "ชั้นเซจนพังทลาย"),
)
# Why an analysis gave no answer. The keys are the `reason` of a run.
REASONS = phrases(
    "frame.reason",
    not_converged=("did not converge, even in smaller steps", "ไม่ลู่เข้าแม้ลดขนาดขั้นการคำนวณแล้ว"),
    time_limit=("ran out of time", "ใช้เวลาเกินกำหนด"),
    crashed=("stopped unexpectedly", "หยุดทำงานโดยไม่คาดคิด"),
)
SAY = phrases(
    "frame.say",
    install=(
        'The detailed frame needs OpenSeesPy. Install it with pip install "quakescreen[frame]" (on Debian, '
        "also apt-get install libblas3 liblapack3), then restart the server and its workers.",
        'แบบจำลองโครงอาคารอย่างละเอียดต้องใช้ OpenSeesPy ติดตั้งด้วย pip install "quakescreen[frame]" (บน Debian '
        "ให้สั่ง apt-get install libblas3 liblapack3 ด้วย) แล้วเริ่มเซิร์ฟเวอร์และตัวประมวลผลงานใหม่",
    ),
    overloaded=(
        "The columns cannot carry the frame's own weight. Check their sizes and the floor weight.",
        "เสารับน้ำหนักของอาคารเองไม่ได้ โปรดตรวจขนาดเสาและน้ำหนักพื้น",
    ),
    stopped=("The analysis {reason}.", "การวิเคราะห์{reason}"),
    no_site=(
        "Give a province and district, Ss and S1, or a basin zone, with some shaking to scale records to.",
        "โปรดระบุจังหวัดและอำเภอ หรือค่า Ss และ S1 หรือโซนแอ่งกรุงเทพฯ ที่มีแรงสั่นสะเทือนสำหรับปรับขนาดคลื่น",
    ),
    count=("Give 1 to {most} values.", "ต้องระบุ 1 ถึง {most} ค่า"),
    too_many_members=(
        "The frame has {count:,} columns and beams; the most is {most:,}. Model one block between joints.",
        "โครงมีเสาและคาน {count:,} ชิ้น เกินขีดจำกัด {most:,} ชิ้น โปรดจำลองทีละส่วนระหว่างรอยต่ออาคาร",
    ),
    too_large_here=(
        "This is too much to run while you wait: {count:,} columns and beams, where the most is {most:,}. "
        "Run it as a job, from the building's detailed frame page.",
        "งานใหญ่เกินกว่าจะรอผลได้ มีเสาและคาน {count:,} ชิ้น แต่รับได้ไม่เกิน {most:,} ชิ้น "
        "โปรดสั่งเป็นงานเบื้องหลังจากหน้าแบบจำลองโครงอย่างละเอียดของอาคาร",
    ),
    too_slow_here=(
        "This did not finish in {seconds} s. Run it as a job, from the building's detailed frame page.",
        "คำนวณไม่เสร็จใน {seconds} วินาที โปรดสั่งเป็นงานเบื้องหลังจากหน้าแบบจำลองโครงอย่างละเอียดของอาคาร",
    ),
    beyond=("The frame has only {most} of these.", "โครงนี้มีเพียง {most}"),
    reversed=("The last storey is below the first.", "ชั้นสุดท้ายอยู่ต่ำกว่าชั้นแรก"),
    needs_direction=("Give the direction with a line or a bay.", "เมื่อระบุแนวหรือช่วง ต้องระบุทิศด้วย"),
    no_column=(
        "No row covers the column of storey {storey} at x line {x}, y line {y}.",
        "ไม่มีแถวใดครอบคลุมเสาชั้น {storey} ที่แนว x {x} แนว y {y}",
    ),
    no_beam=(
        "No row covers the beam along {way} above storey {storey}, line {line}, bay {bay}.",
        "ไม่มีแถวใดครอบคลุมคานทิศ {way} เหนือชั้น {storey} แนว {line} ช่วง {bay}",
    ),
    bars_do_not_fit=("These bars do not fit inside the cover and ties.", "เหล็กเสริมจำนวนนี้วางในเหล็กปลอกไม่ได้"),
    no_room=(
        "This leaves under {least} m clear between the members.",
        "ขนาดนี้ทำให้เหลือระยะว่างระหว่างชิ้นส่วนไม่ถึง {least} ม.",
    ),
    too_thin=("Give 0 for no panel, or at least {least} mm.", "ระบุ 0 หากไม่มีผนัง หรืออย่างน้อย {least} มม."),
    too_big=("There is room for only {most:.2f} m.", "มีที่ว่างเพียง {most:.2f} ม."),
    half_opening=("Give both the opening's width and its height.", "ต้องระบุทั้งความกว้างและความสูงของช่องเปิด"),
    runs_missing=(
        "The runs are not one for each planned record and intensity.",
        "ผลวิเคราะห์ไม่ตรงกับคลื่นและระดับความรุนแรงที่วางแผนไว้อย่างละหนึ่งครั้ง",
    ),
    unconverged=(
        "{count} of {total} analyses gave no answer ({reasons}). Each is counted as DS4, so the curves may "
        "overstate the damage.",
        "การวิเคราะห์ {count} จาก {total} ครั้งไม่ได้คำตอบ ({reasons}) จึงนับเป็น DS4 เส้นโค้งอาจแสดงความเสียหายสูงเกินจริง",
    ),
    push_unfinished=(
        "The pushover along {way} did not converge before DS4. Its curve stops early and may miss the peak.",
        "การผลักทิศ {way} ไม่ลู่เข้าก่อนถึง DS4 เส้นกราฟจึงสิ้นสุดก่อนและอาจไม่ถึงกำลังสูงสุด",
    ),
    fails=(
        "Along {way} the frame peaks at {peak:,.0f} kN and fails in storey {storey}: {mode}.",
        "ทิศ {way} โครงรับแรงได้สูงสุด {peak:,.0f} กิโลนิวตัน และวิบัติที่ชั้น {storey}: {mode}",
    ),
    both=("{x} {y}", "{x} {y}"),
    limits=(
        "The frame follows Panyaroj (2023), with formulas for shear, confinement and infill that are "
        "recalled, not checked. It leaves out failure of joints, splices, beams in shear and foundations, "
        "and the shear that a full-height panel puts into a column's ends.",
        "แบบจำลองนี้อิงงานวิจัย Panyaroj (2023) โดยสูตรแรงเฉือน การโอบรัด และผนังก่อมาจากความจำ ยังไม่ได้ตรวจสอบ "
        "ไม่รวมการวิบัติของจุดต่อ รอยทาบเหล็ก แรงเฉือนในคาน ฐานราก และแรงเฉือนที่ผนังเต็มความสูงถ่ายเข้าปลายเสา",
    ),
    period=("Period along {way}, before cracking (s)", "คาบทิศ {way} ก่อนแตกร้าว (วินาที)"),
    strength=("Peak base shear along {way} (kN)", "แรงเฉือนที่ฐานสูงสุดทิศ {way} (กิโลนิวตัน)"),
)
# What a frame started from a survey assumes.
NOTES = phrases(
    "frame.note",
    guessed=(
        "The survey has no drawings. The grid, beams, bars, ties and the places of walls are our guesses: "
        "replace them with measured ones.",
        "แบบสำรวจไม่มีแบบก่อสร้าง แนวเสา คาน เหล็กเสริม เหล็กปลอก และตำแหน่งผนังเป็นค่าที่คาดเดา โปรดแทนด้วยค่าที่วัดจริง",
    ),
    unknown=("{fact}: not in the survey, so a usual value is assumed.", "{fact}: ไม่มีในแบบสำรวจ จึงสมมติค่าทั่วไป"),
    changed=(
        "{fact}: the frame could not match the survey's value. Check it.",
        "{fact}: โครงนี้ไม่ตรงกับค่าในแบบสำรวจ โปรดตรวจสอบ",
    ),
    left_out=(
        "{fact}: the survey records this, but the starting frame does not show it.",
        "{fact}: แบบสำรวจบันทึกไว้ แต่โครงตั้งต้นไม่ได้จำลองส่วนนี้",
    ),
    not_a_frame=(
        "The model is a concrete frame with masonry infill. It has no concrete walls, steel or timber, so it "
        "may not describe this building.",
        "แบบจำลองเป็นโครงคอนกรีตมีผนังก่อ ไม่มีกำแพงคอนกรีต เหล็กรูปพรรณ หรือไม้ จึงอาจไม่ตรงกับอาคารนี้",
    ),
    no_walls=(
        "The survey gives no walls along {way}, so the frame has none. Add any that stand.",
        "แบบสำรวจไม่มีข้อมูลผนังทิศ {way} โครงจึงไม่มีผนังทิศนี้ โปรดเพิ่มหากมีอยู่จริง",
    ),
    soft=(
        "Soft storey: the ground storey is left open, with walls above it.",
        "ชั้นอ่อน: ชั้นล่างเปิดโล่งและมีผนังเฉพาะชั้นบน",
    ),
    short=(
        "Short columns: a part-height wall is put along the first line in x. Move it to where it stands.",
        "เสาสั้น: ใส่ผนังไม่เต็มความสูงไว้ที่แนวแรกในทิศ x โปรดย้ายไปยังตำแหน่งจริง",
    ),
)
