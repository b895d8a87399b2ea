"""Why a file of traces or zones is refused."""

from codes.errors import Refused
from codes.wording import Message, phrase


def refusal(*reasons: Message) -> Refused:
    return Refused({"file": list(reasons)})


UNKNOWN_FORMAT = phrase(
    "geodata.unknown_format",
    "This is not GeoJSON, KML, KMZ or a zipped shapefile. Zip a shapefile's .shp, .dbf and .prj together.",
)
TOO_LARGE = phrase(
    "geodata.too_large", "The file is larger than {most} MB. Cut it down to your area, or split it."
)
TOO_LARGE_UNPACKED = phrase(
    "geodata.too_large_unpacked",
    "Unpacked, the file is larger than {most} MB. Cut it down to your area, or split it.",
)
TOO_MANY = phrase(
    "geodata.too_many",
    "A layer holds at most {features:,} features and {corners:,} corners. Simplify or split the file.",
)
BROKEN_ZIP = phrase(
    "geodata.broken_zip", "The zip cannot be unpacked. Zip it again in the usual way, with no password."
)
SEVERAL_LAYERS = phrase(
    "geodata.several_layers", "The zip holds several layers ({names}). Upload one at a time."
)
BROKEN_JSON = phrase("geodata.broken_json", "The GeoJSON is damaged at line {line}, column {column}.")
BROKEN_XML = phrase("geodata.broken_xml", "The KML is damaged at line {line}.")
UNSAFE_XML = phrase(
    "geodata.unsafe_xml",
    "The KML declares XML entities, which are not read. Save it again from a map program.",
)
LINKED_KML = phrase(
    "geodata.linked_kml",
    "The KML links to other files, which are not read. Save it with its features inside.",
)
BROKEN_SHAPEFILE = phrase(
    "geodata.broken_shapefile", "The shapefile is damaged, or its .shp and .dbf do not belong together."
)
NO_DBF = phrase("geodata.no_dbf", "The zip lacks the shapefile's .dbf, which holds its attributes.")
UNKNOWN_CODE_PAGE = phrase(
    "geodata.unknown_code_page", "The .cpg names the encoding “{name}”, which is not known. Correct it."
)
WRONG_CODE_PAGE = phrase(
    "geodata.wrong_code_page",
    "The text in the .dbf cannot be read. Name its encoding in a .cpg file, such as UTF-8 or 874 for Thai.",
)
NOT_A_LAYER = phrase("geodata.not_a_layer", "{name}: It holds no features.")
EMPTY = phrase("geodata.empty", "The file holds no features.")

UNKNOWN_PROJECTION = phrase(
    "geodata.unknown_projection",
    "The projection “{name}” is not supported. Use WGS 84 or Indian 1975, in degrees or UTM 47N or 48N.",
)
NO_PROJECTION = phrase(
    "geodata.no_projection",
    "The shapefile has no .prj. Add it to the zip, or choose the projection if you are sure of it.",
)
OTHER_PROJECTION = phrase("geodata.other_projection", "The file says that it is in {stated}, not {chosen}.")

FEATURE = phrase("geodata.feature", "Feature {number}: {why}")
NAMED_FEATURE = phrase("geodata.named_feature", "Feature {number} ({name}): {why}")
MORE = phrase("geodata.more", "Other features with a fault: {count:,}.")
NO_GEOMETRY = phrase("geodata.no_geometry", "It has no geometry.")
ONLY_A_POINT = phrase("geodata.only_a_point", "It is only a point, such as a label.")
NOT_LINE = phrase("geodata.not_line", "A fault trace must be a line.")
NOT_POLYGON = phrase("geodata.not_polygon", "A zone must be a polygon.")
BAD_COORDINATES = phrase("geodata.bad_coordinates", "Its coordinates are not pairs of numbers.")
SHORT_LINE = phrase("geodata.short_line", "A line needs two different points.")
LONG_LINE = phrase("geodata.long_line", "It is longer than {most:,} km. Look for a misplaced point.")
OPEN_RING = phrase("geodata.open_ring", "An outline needs three corners, and must end where it starts.")
INVALID_POLYGON = phrase(
    "geodata.invalid_polygon", "Its outline crosses itself or encloses no proper area ({detail})."
)
NOT_DEGREES = phrase(
    "geodata.not_degrees",
    "The point {x}, {y} is not a longitude and a latitude, in that order. If it is in UTM, choose the zone.",
)
NOT_UTM = phrase("geodata.not_utm", "The point {x}, {y} is not an easting and a northing in {projection}.")
