"""The directive's general and special measures that concern one building, in our own words."""

from collections.abc import Mapping
from typing import Any

from codes.ground.declare import phrases
from codes.ground.fault_wording import clause
from codes.ground.findings import round_up

_TEXTS = phrases(
    "fault.measure",
    shaking=(
        "Design in full for near-fault shaking as well as for the ground's offset.",
        "ออกแบบให้รับการสั่นสะเทือนใกล้รอยเลื่อนอย่างครบถ้วน นอกเหนือจากการเลื่อนตัวของพื้นดิน",
    ),
    shape=(
        "Keep the plan simple, symmetric and the same at every level, with no split floors and nothing "
        "heavy on cantilevers, slender members or long spans.",
        "ใช้ผังเรียบง่าย สมมาตร และเหมือนกันทุกชั้น ไม่เล่นระดับพื้น ไม่วางของหนักบนส่วนยื่น ชิ้นส่วนชะลูด หรือช่วงพาดยาว",
    ),
    ties=(
        "Tie all load-bearing members together, with floors that act as diaphragms.",
        "ยึดชิ้นส่วนรับน้ำหนักทั้งหมดเข้าด้วยกัน และให้พื้นทำหน้าที่เป็นไดอะแฟรม",
    ),
    lifelines=(
        "Give service connections, above all gas and power, the strength and slack to survive the offset.",
        "จุดต่อสาธารณูปโภค โดยเฉพาะก๊าซและไฟฟ้า ต้องแข็งแรงและให้ตัวได้พอรับการเลื่อนตัว",
    ),
    supervision=(
        "Check design and construction twice over: review every drawing and calculation, write a project "
        "specification and test the materials.",
        "ตรวจการออกแบบและก่อสร้างซ้ำสองชั้น ทวนแบบและรายการคำนวณทั้งหมด จัดทำข้อกำหนดเฉพาะโครงการ และทดสอบวัสดุ",
    ),
    divert=(
        "Make the building press on the ground enough to turn a rupture aside from under it. Assume the "
        "worst position and dip unless they are known.",
        "ให้อาคารกดทับดินมากพอที่จะเบี่ยงรอยแตกออกจากใต้ฐานราก หากไม่ทราบตำแหน่งและมุมเทให้สมมติกรณีเลวร้ายที่สุด",
    ),
    trench=(
        "Before building, have an experienced geologist log trenches across the fault's direction and date "
        "the layers. Geophysics alone is not enough. Have the report reviewed independently, and stay 5 m "
        "from any active trace.",
        "ก่อนก่อสร้าง ให้นักธรณีวิทยาที่มีประสบการณ์สำรวจร่องขุดขวางแนวรอยเลื่อนและหาอายุชั้นดิน "
        "การสำรวจธรณีฟิสิกส์อย่างเดียวไม่เพียงพอ ให้ผู้ทรงคุณวุฒิอิสระตรวจรายงาน และเว้นระยะ 5 ม. จากแนวรอยเลื่อนมีพลัง",
    ),
    gap=(
        "Keep basement walls clear of the soil, and the building clear of its neighbours, down to below the "
        "foundation. Allow extra for tilt and twist. Leave the gap empty or fill it with something soft, "
        "such as geofoam.",
        "แยกผนังชั้นใต้ดินจากดิน และแยกอาคารจากอาคารข้างเคียง ลึกถึงใต้ฐานราก เผื่อระยะสำหรับการเอียงและการบิด "
        "ช่องว่างให้เว้นไว้หรืออุดด้วยวัสดุอ่อน เช่น จีโอโฟม",
    ),
    mat=(
        "Use a thick, strong mat with a level underside. Any piles must sit under such a mat and yield "
        "before they drag the building with the ground.",
        "ใช้ฐานรากแพที่หนาและแข็งแรง ท้องฐานอยู่ระดับเดียวกัน หากมีเสาเข็มต้องอยู่ใต้ฐานรากแพ และต้องครากก่อนจะดึงอาคารไปตามดิน",
    ),
    fill=(
        "Under the mat, lay an even {depth:.2f} m or more of clean, well-graded sand and gravel on a level "
        "bed. Compact it to 50 to 65% relative density, or 90 to 95% of standard maximum density.",
        "ใต้ฐานรากแพให้ถมทรายปนกรวดสะอาดขนาดคละดีบนพื้นระดับ หนาสม่ำเสมออย่างน้อย {depth:.2f} ม. "
        "บดอัดให้ได้ความหนาแน่นสัมพัทธ์ 50 ถึง 65% หรือ 90 ถึง 95% ของความหนาแน่นสูงสุดแบบมาตรฐาน",
    ),
    sliding_layer=(
        "Under the mat, lay two 1.5 mm HDPE sheets and a 10 mm low-friction geosynthetic within at least "
        "0.30 m of sand.",
        "ใต้ฐานรากแพให้ปูแผ่น HDPE หนา 1.5 มม. สองชั้น และวัสดุสังเคราะห์แรงเสียดทานต่ำหนา 10 มม. ภายในชั้นทรายหนาอย่างน้อย "
        "0.30 ม.",
    ),
    robustness=(
        "Make every frame strong and ductile, so that losing any one column, beam, wall or slab does only "
        "local damage.",
        "โครงทุกแนวต้องแข็งแรงและเหนียว เมื่อเสา คาน ผนัง หรือพื้นชิ้นใดพังต้องเสียหายเฉพาะจุด",
    ),
    strike_slip=(
        "Check the building for the ground's drag under the mat and its push on the sides, with no credit "
        "for the sliding layer.",
        "ตรวจสอบอาคารต่อแรงลากของดินใต้ฐานรากและแรงดันด้านข้าง โดยไม่นับผลการลดแรงเสียดทานของชั้นเลื่อนไถล",
    ),
    loads=(
        "Apply the offset as an ultimate load with a factor of 1.0: the design displacement together with "
        "the design shaking, or the maximum displacement and the shaking as two separate cases.",
        "ใช้การเลื่อนตัวเป็นน้ำหนักบรรทุกประลัยด้วยตัวคูณ 1.0 โดยรวมระยะเลื่อนออกแบบกับแรงแผ่นดินไหวออกแบบ "
        "หรือแยกระยะเลื่อนสูงสุดกับแรงแผ่นดินไหวเป็นสองกรณี",
    ),
    non_structural=(
        "Use partitions, cladding and other non-structural parts that can follow the building's distortion.",
        "ใช้ผนังกั้น วัสดุหุ้ม และส่วนที่ไม่ใช่โครงสร้างซึ่งให้ตัวตามการเสียรูปของอาคารได้",
    ),
    mat_forces=(
        "Analyse the mat and the structure on the deformed ground, with parts of the mat unsupported, and "
        "size the mat and its steel for those forces.",
        "วิเคราะห์ฐานรากแพและโครงสร้างบนพื้นดินที่เสียรูป โดยบางส่วนของฐานไม่มีดินรองรับ แล้วกำหนดความหนาและเหล็กเสริมตามแรงนั้น",
    ),
    mat_tilt=(
        "Find the mat's overall tilt, and check stability, continued use and P-delta forces.",
        "หาการเอียงโดยรวมของฐานรากแพ แล้วตรวจสอบเสถียรภาพ การใช้งานต่อ และผลของ P-delta",
    ),
    mat_bending=(
        "Find how the mat bends, and apply that to the columns as uneven settlement.",
        "หาการแอ่นตัวของฐานรากแพ แล้วนำไปคิดเป็นการทรุดตัวไม่เท่ากันของเสา",
    ),
)

_GENERAL = {
    "shaking": "5",
    "shape": "5",
    "ties": "5",
    "lifelines": "5",
    "supervision": "5",
    "divert": "6-1",
    "trench": "6-2, A2",
    "gap": "8",
    "mat": "9",
    "sliding_layer": "10",
    "robustness": "11-1, 11-2",
    "strike_slip": "11-4",
    "loads": "11-5",
    "non_structural": "12",
}
_SPECIAL = ("mat_forces", "mat_tilt", "mat_bending")


def measures_for(
    limits: Mapping[str, Any], mechanism: str, fills: Mapping[str, float], level: str
) -> dict[str, Any]:
    """The special measures come on top of the general ones. `fills` is the fill's depth at each level."""
    applies = {
        "trench": limits["trench_required"],
        "sliding_layer": limits["sliding_layer"],
        "strike_slip": mechanism == "strike-slip",
    }
    general = [_measure(name, number) for name, number in _GENERAL.items() if applies.get(name, True)]
    special = [_measure(name, "9") for name in _SPECIAL]
    if fills["general"]:
        special.append(_measure("fill", "10", depth=round_up(fills["special"])))
        if level == "general":
            general.append(_measure("fill", "10", depth=round_up(fills["general"])))
    return {"general_measures": general, "special_measures": special}


def _measure(name: str, number: str, **values: float) -> dict[str, Any]:
    return {"id": name, "text": _TEXTS[name](**values), "source": clause(number), "provenance": "source"}
