"""What a frame's jobs say."""

from codes.ground.declare import phrases

SAY = phrases(
    "frames.job",
    push=("Detailed frame: periods and pushovers", "โครงอย่างละเอียด: คาบและการผลัก"),
    shake=("Detailed frame: one record at one intensity", "โครงอย่างละเอียด: หนึ่งคลื่นที่หนึ่งระดับความรุนแรง"),
    steps=("steps", "ขั้นตอน"),
    pushed=(
        "The pushovers are done. The result's page follows the {count} analyses of the stripes.",
        "ผลักเสร็จแล้ว ติดตามการวิเคราะห์ด้วยคลื่น {count} ครั้งได้ที่หน้าผลลัพธ์",
    ),
    gone=("The building or its frame has been removed.", "อาคารหรือแบบจำลองโครงนี้ถูกนำออกแล้ว"),
    other_method=(
        "The method has changed since this run began, or this worker has another release. Start a new run.",
        "วิธีวิเคราะห์เปลี่ยนไปหลังเริ่มการคำนวณนี้ หรือตัวประมวลผลงานเป็นคนละรุ่น โปรดเริ่มการคำนวณใหม่",
    ),
)
