"""What a validation says."""

from codes.wording import Phrase, phrase


def _say(key: str, en: str, th: str) -> Phrase:
    return phrase(f"validation.{key}", en, th)


FRAGILITY = _say("fragility", "Simulated fragility", "ความเปราะบางจากการจำลอง")
SHAKING = _say("shaking", "The shaking alone", "ความแรงของการสั่นอย่างเดียว")
DEFAULT_SITE = _say(
    "default_site",
    "Every building is given the hazard of Mueang Chiang Rai (our own decision): SDS {sds:.2f} g, "
    "SD1 {sd1:.2f} g, soil {soil}.",
    "ทุกอาคารใช้ภัยแผ่นดินไหวของอำเภอเมืองเชียงราย (ผู้พัฒนากำหนดเอง): SDS {sds:.2f} g, "
    "SD1 {sd1:.2f} g ชั้นดินประเภท {soil}",
)
SHARED_SITE = _say(
    "shared_site",
    "Every building has the same site as given: SDS {sds:.2f} g, SD1 {sd1:.2f} g, soil {soil}.",
    "ทุกอาคารมีที่ตั้งเดียวกันตามที่ระบุ: SDS {sds:.2f} g, SD1 {sd1:.2f} g ชั้นดินประเภท {soil}",
)
FROM_PEAKS = _say(
    "from_peaks",
    "Each building's spectrum is 2.5 × pga_g at short periods. At 1 s it comes from pgv_cm_s (Newmark and "
    "Hall, recalled), or else keeps the common site's shape. Fragility curves are read at that shaking.",
    "สเปกตรัมของแต่ละอาคารที่คาบสั้นเท่ากับ 2.5 × pga_g ที่คาบ 1 วินาทีคิดจาก pgv_cm_s (Newmark และ Hall จากความจำ) "
    "หากไม่มีจะใช้รูปร่างเดียวกับที่ตั้งร่วม แล้วอ่านเส้นโค้งความเปราะบางที่ความแรงนั้น",
)
FROM_SITES = _say(
    "from_sites",
    "Each building has its own site's design hazard, which is not the shaking that it felt. Fragility curves "
    "are read at that hazard.",
    "แต่ละอาคารใช้ภัยแผ่นดินไหวสำหรับออกแบบของที่ตั้งตนเอง ซึ่งไม่ใช่การสั่นที่เกิดขึ้นจริง แล้วอ่านเส้นโค้งความเปราะบางที่ค่านั้น",
)
DEFAULTS = {
    "building_type": _say(
        "default_type",
        "With columns measured but no type: C2 if it has concrete walls both ways, else C3 if it has "
        "masonry, else C1.",
        "วัดเสาแล้วแต่ไม่ระบุประเภท: ใช้ C2 หากมีผนังคอนกรีตทั้งสองทิศ ใช้ C3 หากมีผนังก่อ นอกนั้นใช้ C1",
    ),
    "upper_floor_area_m2": _say(
        "default_area",
        "With no upper floor area, the total floor area stands in.",
        "ไม่ระบุพื้นที่ที่ชั้นล่างรองรับ จึงใช้พื้นที่อาคารรวมแทน",
    ),
    "vertical_irregularity": _say(
        "default_vertical",
        "An unknown vertical irregularity counts as none.",
        "ไม่ทราบความไม่สม่ำเสมอในแนวดิ่ง จึงถือว่าไม่มี",
    ),
    "plan_irregularity": _say(
        "default_plan", "An unknown plan irregularity counts as none.", "ไม่ทราบความไม่สม่ำเสมอของผัง จึงถือว่าไม่มี"
    ),
    "use": _say("default_use", "An unknown use counts as “other”.", "ไม่ทราบการใช้งาน จึงถือเป็น “อื่น ๆ”"),
    "seismic_design": _say(
        "default_design",
        "With no Thai place and no stated seismic design, it counts as not designed for earthquakes.",
        "ไม่มีที่ตั้งในไทยและไม่ระบุการออกแบบต้านแผ่นดินไหว จึงถือว่าไม่ได้ออกแบบต้านแผ่นดินไหว",
    ),
}
LACKS = _say("lacks", "Lacks: {facts}.", "ขาดข้อมูล: {facts}")
NO_MEDIAN = _say(
    "no_median",
    "The simulation found no shaking at which severe damage begins.",
    "การจำลองไม่พบระดับการสั่นที่เริ่มเสียหายรุนแรง",
)
NO_SHAKING = _say("no_shaking", "Its local shaking is unknown.", "ไม่ทราบการสั่น ณ ที่ตั้ง")
ONE_OUTCOME = _say(
    "one_outcome",
    "A comparison needs buildings with severe damage and buildings without. Usable rows: {severe:,} with, "
    "{others:,} without.",
    "การเปรียบเทียบต้องมีทั้งอาคารที่เสียหายรุนแรงและไม่รุนแรง แถวที่ใช้ได้: รุนแรง {severe:,} ไม่รุนแรง {others:,}",
)
FEW = _say(
    "few",
    "Fewer than {fewest} buildings have one of the two outcomes, so these figures and their intervals say "
    "little.",
    "มีอาคารในกลุ่มใดกลุ่มหนึ่งน้อยกว่า {fewest} หลัง ตัวเลขและช่วงความเชื่อมั่นจึงบอกอะไรได้น้อย",
)
TOO_MANY = _say(
    "too_many",
    "At most {most:,} buildings can be validated at once. Use a random sample.",
    "ตรวจสอบได้ครั้งละไม่เกิน {most:,} อาคาร โปรดใช้ตัวอย่างสุ่ม",
)
