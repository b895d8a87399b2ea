"""The questionnaire as an XLSForm, for KoboToolbox and ODK. A question's name is its fact's key."""

import zlib
from collections.abc import Iterator
from typing import BinaryIO

from codes.facts import FACTS, GROUPS, Fact
from codes.facts.catalogue import LEVEL2_ITEMS
from codes.facts.consistency import MOST_PERCENT
from codes.facts.display import NO, NOTHING_FOUND, UNKNOWN, YES
from codes.facts.values import BUDDHIST_OFFSET, FIRST_BUDDHIST_YEAR
from codes.thailand.places import DISTRICTS, PROVINCES, District, districts_of
from codes.wording import LANGUAGES, Message, Phrase, phrase, render

Line = dict[str, str]

POSITION = phrase("xlsform.position", "Position of the building")
_ABOUT = phrase(
    "xlsform.about",
    "Skip what you do not know. Never guess no. The wording is model-written; no engineer has reviewed it.",
)
# Lines that steer the form and say nothing about the building.
STEERING = {
    "about_this_form": _ABOUT,
    "ask_level2": phrase("xlsform.ask_level2", "Do FEMA level 2?"),
    "ask_members": phrase("xlsform.ask_members", "Measure columns and walls?"),
    "ask_ruggieri": phrase("xlsform.ask_ruggieri", "Answer Ruggieri's questions?"),
}
_PHOTOS = {
    "front": phrase("xlsform.photo_front", "Photo of the front"),
    "side": phrase("xlsform.photo_side", "Photo of the side"),
    "ground_storey": phrase("xlsform.photo_ground", "Photo of the ground storey"),
    "defect": phrase("xlsform.photo_defect", "Photo of a defect"),
    "sketch": phrase("xlsform.photo_sketch", "Plan sketch"),
}
_PHOTO_GROUP = phrase("xlsform.photos", "Photos")
_WITH_UNIT = phrase("xlsform.with_unit", "{label} ({unit})")
_RANGE = phrase("xlsform.range", "A number from {low:,} to {high:,}.")
_WHOLE = phrase("xlsform.whole", "A whole number from {low:,} to {high:,}.")
_LENGTH = phrase("xlsform.length", "Text of up to {high:,} characters.")
_YEAR = phrase("xlsform.year", "A four-digit year of either era, such as 1997 or 2540, not in the future.")
_AND = phrase("xlsform.and", "{first} {second}")
_NONE_ALONE = phrase("xlsform.none_alone", "“Nothing found” cannot go with a finding.")
_NAME_NEEDED = phrase("xlsform.name_needed", "Give a name or a reference.")
_S1_NEEDED = phrase("xlsform.s1_needed", "Ss needs S1 too.")
_UNITS_SLIP = phrase(
    "xlsform.units_slip", "It must also fit the floor area above: check that both are in square metres."
)
_WITHIN_COLUMNS = phrase("xlsform.within_columns", "It cannot exceed the column area.")

_LANGUAGE_NAMES = {"th": "Thai (th)", "en": "English (en)"}
_THIS_YEAR = "number(format-date(today(), '%Y'))"
# What `read_facts` would refuse between two answers, caught while the surveyor is still on site.
_CROSS_CHECKS: dict[str, tuple[str, Phrase]] = {
    "short_column_area_m2": ("${column_area_m2} = '' or . <= ${column_area_m2}", _WITHIN_COLUMNS),
} | {
    key: (f"${{upper_floor_area_m2}} = '' or 100 * . <= {percent} * ${{upper_floor_area_m2}}", _UNITS_SLIP)
    for key, percent in MOST_PERCENT.items()
}


def write_xlsform(out: BinaryIO) -> None:
    sheets = {"survey": list(_survey()), "choices": list(_choices())}
    sheets["settings"] = [
        {
            "form_title": "quakescreen แบบสำรวจอาคาร (Building survey)",
            "form_id": "quakescreen_building",
            # Servers take a changed form only under a new version.
            "version": f"{zlib.crc32(repr(sheets).encode()):08x}",
            "default_language": _LANGUAGE_NAMES["th"],
            "instance_name": "concat(${reference}, ' ', ${name})",
        }
    ]
    import xlsxwriter

    with xlsxwriter.Workbook(out, {"in_memory": True}) as book:
        bold = book.add_format({"bold": True})
        for name, lines in sheets.items():
            sheet = book.add_worksheet(name)
            headers = list(dict.fromkeys(header for line in lines for header in line))
            sheet.write_row(0, 0, headers, bold)
            sheet.set_column(0, len(headers) - 1, 30)
            sheet.freeze_panes(1, 0)
            for number, line in enumerate(lines, 1):
                for header, text in line.items():
                    sheet.write_string(number, headers.index(header), text)


def question_label(fact: Fact) -> Message:
    """A label that is also a header which names the fact."""
    return _WITH_UNIT(label=fact.label(), unit=fact.unit()) if fact.unit else fact.label()


def limits(fact: Fact) -> Message | None:
    """What a typed answer may be. None for an answer that is picked from a list."""
    return {
        "text": _LENGTH(high=fact.maximum),
        "number": _RANGE(low=fact.minimum, high=fact.maximum),
        "integer": _WHOLE(low=fact.minimum, high=fact.maximum),
        "year": _YEAR(),
    }.get(fact.kind)


def district_label(district: District, language: str) -> str:
    """The district's name; the Thai one where two in a province share an English spelling."""
    name = district.name(language)
    namesakes = sum(other.name(language) == name for other in districts_of(district.province_code))
    return name if namesakes == 1 else district.name_th


def _translated(column: str, message: Message) -> Line:
    return {f"{column}::{_LANGUAGE_NAMES[language]}": render(message, language) for language in LANGUAGES}


def _line(kind: str, name: str, label: Message, **columns: str) -> Line:
    return {"type": kind, "name": name} | _translated("label", label) | columns


def _survey() -> Iterator[Line]:
    yield {"type": "start", "name": "start"}
    yield {"type": "end", "name": "end"}
    yield _line("note", "about_this_form", _ABOUT())
    asked = set()
    for group, title in GROUPS.items():
        # Some groups share their key with a fact, and a name must be unique.
        opening = _line("begin_group", f"section_{group}", title(), appearance="field-list")
        if (gate := f"ask_{group.split('_')[0]}") in STEERING:
            opening["relevant"] = f"${{{gate}}} = 'yes'"
            if gate not in asked:
                asked.add(gate)
                yield _line("select_one yes_no", gate, STEERING[gate]())
        yield opening
        for fact in FACTS.values():
            if fact.group == group and fact.key != "longitude":
                yield _line("geopoint", "position", POSITION()) if fact.key == "latitude" else _question(fact)
        yield {"type": "end_group"}
    yield _line("begin_group", "section_photos", _PHOTO_GROUP(), appearance="field-list")
    for tag, label in _PHOTOS.items():
        photo = _line("image", f"photo_{tag}", label(), parameters="max-pixels=1600")
        yield photo | ({"appearance": "draw"} if tag == "sketch" else {})
    yield {"type": "end_group"}


def _question(fact: Fact) -> Line:
    line = _line(_type(fact), fact.key, question_label(fact))
    if fact.help:
        line |= _translated("hint", fact.help())
    if why := limits(fact):
        rule = _limit_rule(fact)
        if fact.key in _CROSS_CHECKS:
            other_rule, other_why = _CROSS_CHECKS[fact.key]
            rule, why = f"{rule} and ({other_rule})", _AND(first=why, second=other_why())
        line |= {"constraint": rule} | _translated("constraint_message", why)
    return line | _particulars(fact.key)


def _type(fact: Fact) -> str:
    typed = {"text": "text", "number": "decimal", "integer": "integer", "year": "integer"}
    if fact.kind in typed:
        return typed[fact.kind]
    return f"{'select_multiple' if fact.kind == 'choices' else 'select_one'} {_list_name(fact)}"


def _list_name(fact: Fact) -> str:
    if fact.kind == "boolean":
        return "yes_no_unknown"
    return "ruggieri" if fact.group.startswith("ruggieri") else fact.key


def _limit_rule(fact: Fact) -> str:
    if fact.kind == "text":
        return f"string-length(.) <= {fact.maximum}"
    if fact.kind == "year":
        return (
            f"(. >= 1000 and . <= {_THIS_YEAR}) or "
            f"(. >= {FIRST_BUDDHIST_YEAR} and . <= {_THIS_YEAR} + {BUDDHIST_OFFSET})"
        )
    return f". >= {fact.minimum} and . <= {fact.maximum}"


def _particulars(key: str) -> Line:
    match key:
        case "name":
            return {"required": "${reference} = ''"} | _translated("required_message", _NAME_NEEDED())
        case "address" | "notes":
            return {"appearance": "multiline"}
        case "province":
            return {"appearance": "minimal autocomplete"}
        case "district":
            return {"appearance": "minimal autocomplete", "choice_filter": "province = ${province}"}
        case "s1":
            needed = _translated("required_message", _S1_NEEDED())
            return {"relevant": "${ss} != ''", "required": "yes"} | needed
        case "basin_zone":
            return {"relevant": "${ss} = ''"}
        case "level2":
            return {
                "choice_filter": "fits = 'any' or ${building_type} = '' or ${building_type} = 'unknown' "
                "or selected(fits, ${building_type})",
                "constraint": "not(selected(., 'none')) or count-selected(.) = 1",
            } | _translated("constraint_message", _NONE_ALONE())
    return {}


def _option(list_name: str, name: str, th: str, en: str, **columns: str) -> Line:
    labels = {f"label::{_LANGUAGE_NAMES['th']}": th, f"label::{_LANGUAGE_NAMES['en']}": en}
    return {"list_name": list_name, "name": name} | labels | columns


def _choices() -> Iterator[Line]:
    answers = {"yes": YES, "no": NO}
    lists = {"yes_no": answers, "yes_no_unknown": answers | {"unknown": UNKNOWN}}
    for fact in FACTS.values():
        if fact.kind == "choice":
            # A tapped radio button is hard to clear, so each list offers a way back to unknown.
            lists[_list_name(fact)] = {each.value: each.label for each in fact.choices} | {"unknown": UNKNOWN}
    for list_name, options in lists.items():
        for name, label in options.items():
            yield _option(list_name, name, label.th, label.en)
    yield _option("level2", "none", NOTHING_FOUND.th, NOTHING_FOUND.en, fits="any")
    for name, item in LEVEL2_ITEMS.items():
        label = item.choice.label
        yield _option("level2", name, label.th, label.en, fits=" ".join(item.building_types) or "any")
    for province in PROVINCES.values():
        yield _option("province", province.code, province.name_th, province.name_en)
    for code, district in DISTRICTS.items():
        english = district_label(district, "en")
        yield _option("district", code, district.name_th, english, province=district.province_code)
