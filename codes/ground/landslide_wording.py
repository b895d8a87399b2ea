"""What the landslide check says."""

from codes.ground.declare import phrases

SAY = phrases(
    "landslide.say",
    whose_rule=(
        "This is Japan's structural method for buildings in special landslide warning zones. In Thailand it "
        "is advice, not law.",
        "เกณฑ์นี้มาจากวิธีก่อสร้างอาคารในเขตเตือนภัยดินถล่มพิเศษของญี่ปุ่น ในประเทศไทยเป็นเพียงคำแนะนำ ไม่ใช่กฎหมาย",
    ),
    clause=("Japanese method, part 3, {member} {item}", "วิธีของญี่ปุ่น ส่วนที่ 3 {member} {item}"),
    stated=("Stated for this site", "ค่าที่ระบุสำหรับที่ตั้งนี้"),
    force=("Debris force w (kPa)", "แรงดันของมวลดิน w (กิโลปาสกาล)"),
    height=("Debris height h (m)", "ความสูงของมวลดิน h (ม.)"),
    required=("{check}: area needed (mm²/m)", "{check}: พื้นที่ที่ต้องการ (ตร.มม./ม.)"),
    column_pct=(
        "Column's tension steel needed (%), provisional",
        "อัตราส่วนเหล็กรับแรงดึงของเสาที่ต้องการ (%) ค่าชั่วคราว",
    ),
    beam_pct=("Beam's tension steel needed (%), provisional", "อัตราส่วนเหล็กรับแรงดึงของคานที่ต้องการ (%) ค่าชั่วคราว"),
    both=(
        "Give a buttress with its footing, or a frame, but not both.",
        "ระบุครีบค้ำยันพร้อมฐานราก หรือโครงเสาคาน อย่างใดอย่างหนึ่งเท่านั้น",
    ),
    too_high=(
        "The method's steel tables stop at 2.0 m of debris. Have an engineer make a structural calculation.",
        "ตารางเหล็กเสริมของวิธีนี้ใช้ได้กับมวลดินสูงไม่เกิน 2.0 ม. ต้องให้วิศวกรคำนวณโครงสร้าง",
    ),
    no_divisor=(
        "For debris over 1.0 m, the divisor for the wall's vertical steel is missing from our copy. Enter "
        "it from Table 19 of the original. Lower debris already needs {least:,.0f} mm²/m.",
        "สำเนาที่มีขาดตัวหารของเหล็กตั้งในผนังสำหรับมวลดินสูงเกิน 1.0 ม. โปรดระบุจากตารางที่ 19 ของต้นฉบับ "
        "ทั้งนี้มวลดินที่ต่ำกว่าก็ต้องการแล้ว {least:,.0f} ตร.มม./ม.",
    ),
    beyond_table=(
        "The frame table stops at 1.1 m of debris and 150 kPa. Use buttresses, or have an engineer make a "
        "structural calculation.",
        "ตารางของโครงเสาคานใช้ได้กับมวลดินสูงไม่เกิน 1.1 ม. และแรงดันไม่เกิน 150 กิโลปาสกาล ให้ใช้ครีบค้ำยัน "
        "หรือให้วิศวกรคำนวณโครงสร้าง",
    ),
    stem_follows=(
        "Once the wall or buttress is thickened, the footing stem needs at least {limit:g} mm too.",
        "เมื่อเพิ่มความหนาผนังหรือครีบค้ำยันแล้ว ส่วนตั้งของฐานรากต้องหนาอย่างน้อย {limit:g} มม. ด้วย",
    ),
    close_opening=(
        "Close the opening, or leave only a vent framed by bars of at least 12 mm.",
        "ปิดช่องเปิด หรือเหลือไว้เพียงช่องระบายอากาศที่เสริมเหล็กรอบขนาดอย่างน้อย 12 มม.",
    ),
)

MEMBERS = phrases(
    "landslide.member",
    wall=("wall", "ผนัง"),
    buttress=("buttress", "ครีบค้ำยัน"),
    footing=("footing", "ฐานราก"),
    frame=("frame", "โครงเสาคาน"),
)

VERDICTS = phrases(
    "landslide.verdict",
    **{
        "pass": (
            "All {total} checks pass, provided that the conditions in the advice hold.",
            "ผ่านทั้ง {total} รายการ โดยต้องเป็นไปตามเงื่อนไขในคำแนะนำ",
        ),
        "fail": (
            "Failed: {count} of {total} checks. The building needs a detailed evaluation.",
            "ไม่ผ่าน {count} จาก {total} รายการ อาคารต้องได้รับการประเมินโดยละเอียด",
        ),
        "unknown": (
            "Undecided: {count} of {total} checks. None fails, but the building is not shown to be safe.",
            "ยังสรุปไม่ได้ {count} จาก {total} รายการ แม้ไม่มีรายการที่ไม่ผ่าน ก็ยังถือว่าปลอดภัยไม่ได้",
        ),
    },
)

CHECKS = phrases(
    "landslide.check",
    concrete=("Concrete strength", "กำลังอัดคอนกรีต"),
    wall_thickness=("Wall thickness", "ความหนาผนัง"),
    wall_height=("Wall height", "ความสูงผนัง"),
    wall_openings=("Wall openings", "ช่องเปิดในผนัง"),
    wall_vertical_steel=("Wall's vertical steel", "เหล็กตั้งของผนัง"),
    wall_horizontal_steel=("Wall's horizontal steel", "เหล็กนอนของผนัง"),
    buttress_spacing=("Buttress spacing", "ระยะห่างของครีบค้ำยัน"),
    buttress_thickness=("Buttress thickness", "ความหนาครีบค้ำยัน"),
    buttress_vertical_steel=("Buttress's vertical steel", "เหล็กตั้งของครีบค้ำยัน"),
    buttress_horizontal_steel=("Buttress's horizontal steel", "เหล็กนอนของครีบค้ำยัน"),
    footing_stem=("Footing stem as thick as wall and buttress", "ส่วนตั้งของฐานรากหนาไม่น้อยกว่าผนังและครีบค้ำยัน"),
    footing_slab=("Footing slab", "แผ่นฐานราก"),
    footing_steel=("Footing's main steel", "เหล็กหลักของฐานราก"),
    footing_cross_steel=("Footing's cross steel", "เหล็กขวางของฐานราก"),
    frame_storey=("Storey height", "ความสูงของชั้น"),
    frame_column=("Columns (provisional table)", "เสา (ตารางชั่วคราว)"),
    frame_ties=("Column ties", "เหล็กปลอกเสา"),
    frame_beam=("Beams (provisional table)", "คาน (ตารางชั่วคราว)"),
    frame_foundation=("Frame's foundation", "ฐานรากของโครง"),
)

ADVICE = phrases(
    "landslide.advice",
    no_support=(
        "Nothing is given that holds the wall up. Describe its buttress and footing, or its frame.",
        "ยังไม่ได้ระบุสิ่งที่รองรับผนัง โปรดระบุครีบค้ำยันและฐานราก หรือโครงเสาคาน",
    ),
    unused_footing=(
        "The footing was not checked: a frame has its own foundation inputs.",
        "ไม่ได้ตรวจสอบข้อมูลฐานราก เพราะโครงเสาคานมีช่องข้อมูลฐานรากของตนเอง",
    ),
    unused_divisor=(
        "The wall steel divisor was not used: it is for debris over 1.0 m and up to 2.0 m.",
        "ไม่ได้ใช้ตัวหารของเหล็กผนัง เพราะใช้เฉพาะมวลดินสูงเกิน 1.0 ม. ถึง 2.0 ม.",
    ),
    # Only saved checks name this one.
    doubtful_divisor=(
        "The divisor given is over 0.159, so it asks for less steel than lower debris would. Check it.",
        "ตัวหารที่ระบุมากกว่า 0.159 ทำให้ต้องการเหล็กน้อยกว่ากรณีมวลดินที่ต่ำกว่า โปรดตรวจสอบ",
    ),
    buttress=(
        "Each buttress must have no openings, be as high as the wall, and stand behind it at right angles.",
        "ครีบค้ำยันต้องไม่มีช่องเปิด สูงเท่าผนัง และตั้งฉากอยู่ด้านหลังผนัง",
    ),
    provisional=(
        "The frame table is provisional: our copy is scrambled, and we reconstructed which height goes with "
        "which force. We use the first column that covers both (our own decision).",
        "ตารางของโครงเสาคานเป็นค่าชั่วคราว เพราะสำเนาสลับลำดับ จึงต้องจับคู่ความสูงกับแรงดันขึ้นใหม่ "
        "และใช้ช่องแรกที่ครอบคลุมทั้งสองค่า (ผู้พัฒนากำหนดเอง)",
    ),
    beams=(
        "Beams and foundation beams must have both top and bottom bars, and foundation beams a stirrup "
        "ratio of at least 0.2%.",
        "คานและคานฐานรากต้องมีทั้งเหล็กบนและเหล็กล่าง และคานฐานรากต้องมีอัตราส่วนเหล็กปลอกอย่างน้อย 0.2%",
    ),
    other_method=(
        "The source has a second method for walls without buttresses. It is missing from our copy, so "
        "whether it would pass is unknown.",
        "ต้นฉบับมีวิธีที่สองสำหรับผนังที่ไม่มีครีบค้ำยัน แต่ขาดหายจากสำเนา จึงไม่ทราบว่าจะผ่านตามวิธีนั้นหรือไม่",
    ),
    reinforced=(
        "The wall, its supports and the foundation must all be reinforced concrete. Masonry does not count.",
        "ผนัง ส่วนรองรับ และฐานรากต้องเป็นคอนกรีตเสริมเหล็กทั้งหมด ผนังก่อใช้ไม่ได้",
    ),
    scope=(
        "The method is for a sliding mass of earth, not a debris flow or a cliff collapse. Our copy calls w "
        "both the moving and the piled-up force: use the larger.",
        "วิธีนี้ใช้กับมวลดินที่เลื่อนไถล ไม่ครอบคลุมโคลนไหลหรือหน้าผาพังทลาย สำเนาเรียก w "
        "ว่าเป็นทั้งแรงขณะเคลื่อนที่และแรงจากการทับถม ให้ใช้ค่าที่มากกว่า",
    ),
)
