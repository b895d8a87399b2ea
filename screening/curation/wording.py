from codes.wording import Message, phrase
from screening.buildings.models import Building
from screening.curation.kinship import kept_for

NO_REASON = phrase("curation.no_reason", "Give a reason.", "โปรดระบุเหตุผล")
ITSELF = phrase("curation.itself", "Choose two different buildings.", "โปรดเลือกอาคารสองหลังที่ต่างกัน")
GONE = phrase(
    "curation.gone", "{reference} has been merged or deleted meanwhile.", "{reference} ถูกรวมหรือลบไปแล้ว"
)
UNLIKE = phrase(
    "curation.unlike",
    "A record of a whole campus cannot be merged with a single building.",
    "รวมข้อมูลของทั้งสถานที่เข้ากับอาคารหลังเดียวไม่ได้",
)
UNSCORED = phrase(
    "curation.unscored",
    "This building has no current survey to overrule.",
    "อาคารนี้ไม่มีผลสำรวจปัจจุบันให้ปรับระดับ",
)
CHANGED = phrase(
    "curation.changed",
    "The building's survey changed while you were reading it. Read the new one first.",
    "ผลสำรวจของอาคารเปลี่ยนระหว่างที่คุณอ่าน โปรดอ่านฉบับใหม่ก่อน",
)
NO_LEVEL = phrase("curation.no_level", "Choose high, medium or low.", "โปรดเลือกสูง ปานกลาง หรือต่ำ")
SAME_LEVEL = phrase("curation.same_level", "The methods already give this level.", "ผลคำนวณได้ระดับนี้อยู่แล้ว")
DAMAGED = phrase(
    "curation.damaged",
    "Severe damage keeps the risk high until a later survey records a milder state.",
    "อาคารที่เสียหายรุนแรงจะเสี่ยงสูงจนกว่าการสำรวจครั้งหลังจะบันทึกว่าเสียหายน้อยลง",
)
REFERENCE_MERGED = phrase(
    "curation.reference_merged",
    "The building {reference} was merged into {kept}. Use that building or another reference, "
    "or ask an officer to undo the merge.",
    "อาคาร {reference} ถูกรวมเข้ากับ {kept} แล้ว โปรดใช้อาคารนั้นหรือรหัสอื่น หรือขอให้เจ้าหน้าที่ยกเลิกการรวม",
)
REFERENCE_DELETED = phrase(
    "curation.reference_deleted",
    "The building {reference} was deleted. Ask an officer to restore it, or use another reference.",
    "อาคาร {reference} ถูกลบแล้ว โปรดขอให้เจ้าหน้าที่กู้คืน หรือใช้รหัสอื่น",
)


def why_removed(building: Building) -> Message | None:
    """For someone who names a building that is out of the lists."""
    if building.merged_into_id:
        return REFERENCE_MERGED(reference=building.reference, kept=kept_for(building).reference)
    return REFERENCE_DELETED(reference=building.reference) if building.deleted_at else None
