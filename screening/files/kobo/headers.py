"""What each column of a KoboToolbox or ODK export is."""

import re
from dataclasses import dataclass, field

from codes.facts import FACTS, GROUPS, fact_for_header
from codes.facts.headers import match_header
from screening.files.kobo.answers import option_values
from screening.files.kobo.xlsform import POSITION, STEERING

KOBO, ODK = "KoboToolbox", "ODK"

# Matched in exact case: Central's "Status" is its own, and a form's "status" is a question.
_METADATA = {
    KOBO: re.compile(
        r"_(id|uuid|submission_time|validation_status|notes|status|submitted_by|tags|index|attachments"
        r"|xform_id_string|parent_index|parent_table_name|submission_.+)|_+version_+\d*|(meta|formhub)[/-].+"
    ),
    ODK: re.compile(
        r"SubmissionDate|(PARENT_)?KEY|Submitter(ID|Name)|Attachments(Present|Expected)|Status|ReviewState"
        r"|DeviceID|Edits|FormVersion|isValidated|meta[/:-].+|instance(ID|Name)|SET-OF-.+"
    ),
}
_STEERING = {text for name, label in STEERING.items() for text in (name, label.en, label.th)}
_STEERING |= {"deviceid", "subscriberid", "simserial", "phonenumber", "audit", "audit_URL"}
_POINT_PART = {
    KOBO: re.compile(
        r"(?P<point>(?:.*[/-])?_.+)_(?P<part>latitude|longitude|altitude|precision)", re.IGNORECASE
    ),
    ODK: re.compile(r"(?P<point>.+)[:-](?P<part>Latitude|Longitude|Altitude|Accuracy)"),
}
_OUR_POINT = {"position", POSITION.en.casefold(), POSITION.th}
_POINT_NAME = re.compile(r"gps|geo_?point|geo_?location|^location$|coordinates|พิกัด")
# Taken by the phone unasked, wherever the form was opened.
_BACKGROUND_POINT = re.compile(r"start.geopoint")
_OUR_GROUPS = {text for key, label in GROUPS.items() for text in (f"section_{key}", label.en, label.th)}


@dataclass
class Point:
    """The columns of one geopoint question, by part; "whole" is the cell with all four."""

    name: str
    parts: dict[str, int] = field(default_factory=dict)


@dataclass
class Layout:
    """Columns by index. One that is in none of these is metadata."""

    facts: dict[str, int] = field(default_factory=dict)
    options: dict[str, dict[str, int]] = field(default_factory=dict)
    point: Point | None = None
    others: list[int] = field(default_factory=list)
    contested: list[int] = field(default_factory=list)
    # Headers without their groups, where the plain reader may know them: it weighs synonyms and units.
    ungrouped: dict[int, str] = field(default_factory=dict)


def tool_of(headers: list[str]) -> str | None:
    names = set(headers)
    if (
        names & {"_uuid", "_submission_time", "_submission__uuid", "meta/rootUuid", "meta/instanceID"}
        or {"_id", "_index"} <= names
    ):
        return KOBO
    if "meta-instanceID" in names or ("KEY" in names and names & {"SubmissionDate", "PARENT_KEY"}):
        return ODK
    # The metadata may have been left out of the export.
    for tool in (KOBO, ODK):
        if any(
            {"latitude", "longitude", "altitude"} <= each.parts.keys()
            for each in _split_points(headers, tool)
        ):
            return tool
    if sum(header.startswith("section_") and re.split("[/-]", header)[0] in _OUR_GROUPS for header in names):
        return KOBO
    return None


def lay_out(headers: list[str], tool: str) -> Layout:
    separator = _separator(headers, tool)
    layout = Layout(point=_best_point(headers, tool, separator))
    parts = {index for point in _split_points(headers, tool) for index in point.parts.values()}
    claims: dict[str, list[int]] = {}
    for index, header in enumerate(headers):
        if _METADATA[tool].fullmatch(header) or header in _STEERING:
            continue
        if layout.point and index in layout.point.parts.values():
            # "Location" alone may as well be an address, which must not be lost.
            if len(layout.point.parts) == 1 and not _is_ours(layout.point, separator):
                layout.others.append(index)
        elif option := _option(header, separator):
            layout.options.setdefault(option[0], {})[option[1]] = index
        elif index in parts or _is_foreign_option(header, headers, tool, separator):
            layout.others.append(index)
        elif key := _fact(header, separator):
            claims.setdefault(key, []).append(index)
        else:
            layout.others.append(index)
            if name := _known_ending(header, separator):
                layout.ungrouped[index] = name
    for key, indices in claims.items():
        ours = [index for index in indices if headers[index].rpartition(separator)[0] in _OUR_GROUPS]
        if len(best := ours or indices) == 1:
            layout.facts[key] = best[0]
            if key == "campus":
                # "School name" is the row's own name when the form asks for no other.
                layout.ungrouped[best[0]] = _known_ending(headers[best[0]], separator) or key
            layout.others += [index for index in indices if index != best[0]]
        else:
            layout.contested += indices
    return layout


def _separator(headers: list[str], tool: str) -> str:
    """Kobo lets the user choose it. One header is no evidence, since words have hyphens too."""
    if tool == ODK:
        return "-"
    found = {mark: len({_fact(header, mark) for header in headers}) for mark in "/-"}
    ours = any(header.partition("-")[0] in _OUR_GROUPS for header in headers if "-" in header)
    return "-" if ours or found["-"] > found["/"] + 1 else "/"


def _endings(header: str, separator: str) -> list[str]:
    """The header, then less one group at a time. A label may hold the separator itself."""
    pieces = header.split(separator)
    return [separator.join(pieces[start:]) for start in range(max(0, len(pieces) - 8), len(pieces))]


def _fact(header: str, separator: str) -> str | None:
    for ending in _endings(header, separator):
        # "sub-district" is one word, not the district in a group.
        if (key := fact_for_header(ending) or fact_for_header(ending.replace("-", ""))) in FACTS:
            return key
    return None


def _known_ending(header: str, separator: str) -> str | None:
    return next(filter(match_header, _endings(header, separator)), None)


def _option(header: str, separator: str) -> tuple[str, str] | None:
    """The fact and option of a 0/1 column, so that "level2/torsion" is never the fact `torsion`."""
    for mark in re.finditer("[/-]", header[:500]):
        key = _fact(header[: mark.start()], separator)
        if key and FACTS[key].kind == "choices":
            name = header[mark.end() :].casefold()
            return key, option_values(key).get(name, name)
    return None


def _is_foreign_option(header: str, headers: list[str], tool: str, separator: str) -> bool:
    """An unticked "hazards/landslide" is not the answer no."""
    if tool == ODK:
        return "/" in header
    question = header.rpartition(separator)[0]
    return bool(question) and question in headers and question not in _OUR_GROUPS


def _split_points(headers: list[str], tool: str) -> list[Point]:
    points: dict[str, Point] = {}
    for index, header in enumerate(headers):
        if found := _POINT_PART[tool].fullmatch(header):
            name = re.sub(r"(^|[/-])_", r"\1", found["point"]) if tool == KOBO else found["point"]
            part = found["part"].lower().replace("precision", "accuracy")
            points.setdefault(name, Point(name)).parts[part] = index
    return [point for point in points.values() if {"latitude", "longitude"} <= point.parts.keys()]


def _is_ours(point: Point, separator: str) -> bool:
    group, _, name = point.name.rpartition(separator)
    return name.casefold() in _OUR_POINT and (
        name != "position" or group in _OUR_GROUPS or len(point.parts) > 1
    )


def _best_point(headers: list[str], tool: str, separator: str) -> Point | None:
    points = _split_points(headers, tool)
    for point in points:
        for name in reversed(_endings(point.name, separator)):
            if name in headers:
                point.parts["whole"] = headers.index(name)
    for index, header in enumerate(headers):
        name = header.rpartition(separator)[2].casefold()
        is_point = name in _OUR_POINT or _POINT_NAME.search(name)
        if is_point and not _POINT_PART[tool].fullmatch(header) and not _fact(header, separator):
            points.append(Point(header, {"whole": index}))
    points = [point for point in points if not _BACKGROUND_POINT.search(point.name)]
    return max(points, key=lambda point: _is_ours(point, separator), default=None)
