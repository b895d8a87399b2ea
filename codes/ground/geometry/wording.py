"""Why a file of traces or zones is refused."""

from codes.errors import Refused
from codes.wording import Message, phrase


def refusal(*reasons: Message) -> Refused:
    return Refused({"file": list(reasons)})


UNKNOWN_FORMAT = phrase(
    "geodata.unknown_format",
    "This is not GeoJSON, KML, KMZ or a zipped shapefile. Zip a shapefile's .shp, .dbf and .prj together.",
    "ไฟล์นี้ไม่ใช่ GeoJSON, KML, KMZ หรือ shapefile ที่บีบอัดเป็น zip ให้รวม .shp .dbf และ .prj ไว้ใน zip เดียวกัน",
)
TOO_LARGE = phrase(
    "geodata.too_large",
    "The file is larger than {most} MB. Cut it down to your area, or split it.",
    "ไฟล์ใหญ่เกิน {most} MB ให้ตัดเฉพาะพื้นที่ของคุณ หรือแบ่งไฟล์",
)
TOO_LARGE_UNPACKED = phrase(
    "geodata.too_large_unpacked",
    "Unpacked, the file is larger than {most} MB. Cut it down to your area, or split it.",
    "เมื่อแตกไฟล์แล้วใหญ่เกิน {most} MB ให้ตัดเฉพาะพื้นที่ของคุณ หรือแบ่งไฟล์",
)
TOO_MANY = phrase(
    "geodata.too_many",
    "A layer holds at most {features:,} features and {corners:,} corners. Simplify or split the file.",
    "ชั้นข้อมูลมีได้ไม่เกิน {features:,} รายการ และ {corners:,} จุดยอด ให้ลดรายละเอียดหรือแบ่งไฟล์",
)
BROKEN_ZIP = phrase(
    "geodata.broken_zip",
    "The zip cannot be unpacked. Zip it again in the usual way, with no password.",
    "แตกไฟล์ zip ไม่ได้ ให้บีบอัดใหม่ด้วยวิธีปกติโดยไม่ใส่รหัสผ่าน",
)
SEVERAL_LAYERS = phrase(
    "geodata.several_layers",
    "The zip holds several layers ({names}). Upload one at a time.",
    "ไฟล์ zip มีหลายชั้นข้อมูล ({names}) ให้อัปโหลดทีละชั้น",
)
BROKEN_JSON = phrase(
    "geodata.broken_json",
    "The GeoJSON is damaged at line {line}, column {column}.",
    "ไฟล์ GeoJSON เสียหายที่บรรทัด {line} คอลัมน์ {column}",
)
BROKEN_XML = phrase("geodata.broken_xml", "The KML is damaged at line {line}.", "ไฟล์ KML เสียหายที่บรรทัด {line}")
UNSAFE_XML = phrase(
    "geodata.unsafe_xml",
    "The KML declares XML entities, which are not read. Save it again from a map program.",
    "ไฟล์ KML ประกาศ XML entity ซึ่งระบบไม่อ่าน ให้บันทึกใหม่จากโปรแกรมแผนที่",
)
LINKED_KML = phrase(
    "geodata.linked_kml",
    "The KML links to other files, which are not read. Save it with its features inside.",
    "ไฟล์ KML ลิงก์ไปยังไฟล์อื่นซึ่งระบบไม่อ่าน ให้บันทึกโดยรวมข้อมูลไว้ในไฟล์",
)
BROKEN_SHAPEFILE = phrase(
    "geodata.broken_shapefile",
    "The shapefile is damaged, or its .shp and .dbf do not belong together.",
    "shapefile เสียหาย หรือไฟล์ .shp กับ .dbf ไม่ใช่ชุดเดียวกัน",
)
NO_DBF = phrase(
    "geodata.no_dbf",
    "The zip lacks the shapefile's .dbf, which holds its attributes.",
    "ไฟล์ zip ไม่มี .dbf ซึ่งเก็บข้อมูลคุณลักษณะของ shapefile",
)
EMPTY = phrase("geodata.empty", "The file holds no features.", "ไฟล์ไม่มีรายการข้อมูล")

UNKNOWN_PROJECTION = phrase(
    "geodata.unknown_projection",
    "The projection “{name}” is not supported. Convert the file to WGS 84, in degrees or UTM 47N or 48N.",
    "ไม่รองรับระบบพิกัด “{name}” ให้แปลงไฟล์เป็น WGS 84 แบบองศา หรือ UTM 47N หรือ 48N",
)
NO_PROJECTION = phrase(
    "geodata.no_projection",
    "The shapefile has no .prj. Add it to the zip, or choose the projection if you are sure of it.",
    "shapefile ไม่มี .prj ให้เพิ่มลงใน zip หรือเลือกระบบพิกัดหากคุณแน่ใจ",
)
OTHER_PROJECTION = phrase(
    "geodata.other_projection",
    "The file says that it is in {stated}, not {chosen}.",
    "ไฟล์ระบุว่าใช้ระบบพิกัด {stated} ไม่ใช่ {chosen}",
)

FEATURE = phrase("geodata.feature", "Feature {number}: {why}", "รายการที่ {number}: {why}")
NAMED_FEATURE = phrase(
    "geodata.named_feature", "Feature {number} ({name}): {why}", "รายการที่ {number} ({name}): {why}"
)
MORE = phrase(
    "geodata.more", "Other features with a fault: {count:,}.", "มีรายการอื่นที่ผิดพลาดอีก {count:,} รายการ"
)
NO_GEOMETRY = phrase("geodata.no_geometry", "It has no geometry.", "ไม่มีรูปทรง")
NOT_LINE = phrase("geodata.not_line", "A fault trace must be a line.", "แนวรอยเลื่อนต้องเป็นเส้น")
NOT_POLYGON = phrase("geodata.not_polygon", "A zone must be a polygon.", "เขตต้องเป็นรูปหลายเหลี่ยม")
BAD_COORDINATES = phrase(
    "geodata.bad_coordinates", "Its coordinates are not pairs of numbers.", "พิกัดไม่ใช่คู่ของตัวเลข"
)
SHORT_LINE = phrase("geodata.short_line", "A line needs two different points.", "เส้นต้องมีจุดที่ต่างกันอย่างน้อยสองจุด")
LONG_LINE = phrase(
    "geodata.long_line",
    "It is longer than {most:,} km. Look for a misplaced point.",
    "ยาวเกิน {most:,} กม. โปรดตรวจหาจุดที่ผิดตำแหน่ง",
)
OPEN_RING = phrase(
    "geodata.open_ring",
    "An outline needs three corners, and must end where it starts.",
    "เส้นขอบต้องมีอย่างน้อยสามมุม และต้องจบที่จุดเริ่มต้น",
)
INVALID_POLYGON = phrase(
    "geodata.invalid_polygon",
    "Its outline crosses itself or encloses no proper area ({detail}).",
    "เส้นขอบตัดกันเองหรือไม่ล้อมเป็นพื้นที่ที่ถูกต้อง ({detail})",
)
NOT_DEGREES = phrase(
    "geodata.not_degrees",
    "The point {x}, {y} is not a longitude and a latitude, in that order. If it is in UTM, choose the zone.",
    "จุด {x}, {y} ไม่ใช่ลองจิจูดและละติจูดตามลำดับ หากเป็น UTM ให้เลือกโซน",
)
NOT_UTM = phrase(
    "geodata.not_utm",
    "The point {x}, {y} is not an easting and a northing in {projection}.",
    "จุด {x}, {y} ไม่ใช่ค่าพิกัดตะวันออกและเหนือใน {projection}",
)
