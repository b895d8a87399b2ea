"""The columns of a bridge file, which has one row for each pier, and the headers that name them."""

from dataclasses import replace

from codes.bridges.section_inputs import PIER_SECTION
from codes.facts import Fact
from screening.bridges.facts import BRIDGE_FACTS, PIER_FACTS
from screening.files.declared import Vocabulary
from screening.files.mapping import DISTRICT_CODE

PIER = "pier"  # the pier's name, since `name` is the bridge's
OF_BRIDGE = {fact.key: fact for fact in BRIDGE_FACTS}
OF_SECTION = {fact.key: fact for fact in PIER_SECTION.fields}
OF_PIER = {
    fact.key: fact
    for each in PIER_FACTS
    for fact in each.fields or [replace(each, key=PIER) if each.key == "name" else each]
}
COLUMNS: dict[str, Fact] = OF_BRIDGE | OF_PIER

# Model-written.
_SYNONYMS = {
    "reference": "bridge id|bridge code|bridge no|bridge number|bridge ref|ref|หมายเลขสะพาน|เลขที่สะพาน",
    "name": "bridge|สะพาน|ชื่อ",
    "route": "highway|route no|road|ทางหลวง|หมายเลขทางหลวง|ทางหลวงหมายเลข",
    "importance": "ความสำคัญ",
    DISTRICT_CODE: "รหัสเขต",
    PIER: "pier id|pier no|pier number|ตอม่อ|หมายเลขตอม่อ|รหัสตอม่อ|ตอม่อที่",
    "substructure": "pier type|ประเภทตอม่อ",
    "columns": "number of columns|จำนวนเสา",
    "height_m": "pier height|ความสูง|ความสูงตอม่อ",
    "bar_mm": "bar size",
    "tie_mm": "tie size",
    "fc_mpa": "f'c|fc'|concrete strength|กำลังอัดคอนกรีต",
    "lanes": "ช่องจราจร",
}
VOCABULARY = Vocabulary(COLUMNS, _SYNONYMS)
LABELS = VOCABULARY.labels
