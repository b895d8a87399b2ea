"""A blank inventory to fill in: XLSX with drop-down lists and help, or CSV with headers alone."""

import csv
import io
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, BinaryIO

from codes.facts import FACTS, GROUPS, Choice, Fact
from codes.facts.display import NO, NOTHING_FOUND, YES
from codes.facts.values import BUDDHIST_OFFSET, FIRST_BUDDHIST_YEAR
from codes.thailand.places import DISTRICTS, PROVINCES, alphabetical
from codes.wording import Phrase, phrase, render
from screening.files.kobo.xlsform import district_label, limits, question_label
from screening.files.limits import MAX_ROWS
from screening.files.mapping import MAPPABLE, RECORD_OF

_BUILDINGS = phrase("template.buildings", "Buildings")
_HELP = phrase("template.help", "Help")
_ADVICE = (
    phrase("template.one_row", "Fill in the first sheet, one row for each building, then import the file."),
    phrase(
        "template.start_with",
        "Start with the name, province, district, position, use, storeys, year and building type.",
    ),
    phrase(
        "template.unknown",
        "Leave a cell empty when you do not know. Empty means unknown, which is not the same as no.",
    ),
    phrase("template.columns", "You may delete columns or add your own. Keep the other headers as they are."),
    phrase("template.wording", "The wording is model-written; no engineer has reviewed it."),
)
_HELP_HEADERS = (
    phrase("template.column", "Column to fill"),
    phrase("template.meaning", "What it means"),
    phrase("template.accepted", "What to enter"),
)
_PICK = phrase("template.pick", "Pick from the list.")
_PICKING = {
    "district": phrase("template.pick_district", "Pick the province first."),
    "choices": phrase("template.pick_several", "Pick one, or type several with ; between them."),
}
_RECORD_OF = Fact(
    RECORD_OF,
    "choice",
    "identity",
    MAPPABLE[RECORD_OF],
    phrase(
        "template.record_of",
        "Pick campus when the row stands for a whole school or hospital. Empty means one building.",
    ),
    choices=(
        Choice("building", phrase("template.building", "Building")),
        Choice("campus", phrase("template.campus", "Campus")),
    ),
)
_LISTS = "lists"
# Excel's limits on a validation's texts. XlsxWriter drops the whole rule past them.
_LONGEST_PROMPT = 255


@dataclass(frozen=True)
class Blank:
    """What a template is a list of."""

    title: Phrase
    advice: Sequence[Phrase]
    facts: Sequence[Fact]
    groups: Mapping[str, Phrase]


@dataclass(frozen=True)
class _Column:
    fact: Fact
    header: str
    meaning: str
    accepted: str
    options: tuple[str, ...]


def write_template(out: BinaryIO, language: str, format: str) -> None:
    write_blank(out, language, format, Blank(_BUILDINGS, _ADVICE, _facts(), GROUPS))


def write_blank(out: BinaryIO, language: str, format: str, blank: Blank) -> None:
    columns = [_column(fact, language) for fact in blank.facts]
    if format == "csv":
        text = io.StringIO()
        csv.writer(text).writerow(column.header for column in columns)
        out.write(text.getvalue().encode("utf-8-sig"))
    elif format == "xlsx":
        import xlsxwriter

        with xlsxwriter.Workbook(out, {"in_memory": True}) as book:
            entry, guide = (book.add_worksheet(name.text(language)) for name in (blank.title, _HELP))
            _write_entry(book, entry, columns, _write_lists(book, columns, language))
            _write_help(book, guide, columns, language, blank)
    else:
        raise ValueError(f"A template is xlsx or csv, not {format!r}")


def _facts() -> list[Fact]:
    """In the form's order, but with what an office list holds ahead of what needs an engineer."""
    first = ("identity", "place", "use", "size", "age", "structure")
    return sorted([*FACTS.values(), _RECORD_OF], key=lambda fact: (*first, fact.group).index(fact.group))


def _column(fact: Fact, language: str) -> _Column:
    labels = {"boolean": [YES, NO], "choices": [NOTHING_FOUND]}.get(fact.kind, [])
    options = [label.text(language) for label in [*labels, *(choice.label for choice in fact.choices)]]
    if fact.kind == "province":
        options = sorted((province.name(language) for province in PROVINCES.values()), key=alphabetical)
    return _Column(
        fact,
        RECORD_OF if fact is _RECORD_OF else render(question_label(fact), language),
        fact.help.text(language) if fact.help else "",
        render(limits(fact) or _PICKING.get(fact.kind, _PICK)(), language),
        tuple(options),
    )


def _write_lists(book: Any, columns: list[_Column], language: str) -> dict[tuple[str, ...], str]:
    """Gives the range of each list. Columns A and B hold each district beside its province."""
    from xlsxwriter.utility import xl_col_to_name

    sheet = book.add_worksheet(_LISTS)
    sheet.hide()
    for row, district in enumerate(DISTRICTS.values()):
        sheet.write_row(
            row, 0, [PROVINCES[district.province_code].name(language), district_label(district, language)]
        )
    ranges = {}
    for index, options in enumerate(dict.fromkeys(each.options for each in columns if each.options), 2):
        sheet.write_column(0, index, options)
        letter = xl_col_to_name(index)
        ranges[options] = f"={_LISTS}!${letter}$1:${letter}${len(options)}"
    return ranges


def _write_entry(book: Any, sheet: Any, columns: list[_Column], ranges: dict[tuple[str, ...], str]) -> None:
    from xlsxwriter.utility import xl_col_to_name

    look = {"bold": True, "text_wrap": True, "valign": "top", "border": 1, "border_color": "#BBBBBB"}
    shades = [book.add_format(look | {"bg_color": colour}) for colour in ("#DCE9F5", "#F2F2F2")]
    # As text, a reference keeps its leading zeros and 1/2 does not become a date.
    as_text = book.add_format({"num_format": "@"})
    groups = list(dict.fromkeys(column.fact.group for column in columns))
    cells = {column.fact.key: f"{xl_col_to_name(index)}2" for index, column in enumerate(columns)}
    sheet.set_row(0, 64)
    sheet.freeze_panes(1, 2)
    for index, column in enumerate(columns):
        is_text = column.fact.kind == "text"
        width = max(28 if is_text else 18, len(column.header) // 3 + 4, *map(len, column.options))
        sheet.set_column(index, index, min(width, 40), as_text if is_text else None)
        sheet.write_string(0, index, column.header, shades[groups.index(column.fact.group) % 2])
        prompt = f"{column.accepted}\n{column.meaning}".strip()
        if len(prompt) > _LONGEST_PROMPT:
            prompt = prompt[: _LONGEST_PROMPT - 1] + "…"
        texts = {"input_message": prompt, "error_message": column.accepted}
        sheet.data_validation(1, index, MAX_ROWS, index, _rule(column, cells, ranges) | texts)


def _rule(column: _Column, cells: dict[str, str], ranges: dict[tuple[str, ...], str]) -> dict[str, Any]:
    fact = column.fact
    if column.options:
        return {"validate": "list", "source": ranges[column.options], "show_error": fact.kind != "choices"}
    if fact.kind == "district":
        province, provinces = f"${cells['province']}", f"{_LISTS}!$A$1:$A${len(DISTRICTS)}"
        source = (
            f"=OFFSET({_LISTS}!$B$1,MATCH({province},{provinces},0)-1,0,COUNTIF({provinces},{province}),1)"
        )
        return {"validate": "list", "source": source}
    if fact.kind == "year":
        year = cells[fact.key]
        common = f"IF({year}>={FIRST_BUDDHIST_YEAR},{year}-{BUDDHIST_OFFSET},{year})"
        return {
            "validate": "custom",
            "value": f"=AND({year}=INT({year}),{year}>=1000,{common}<=YEAR(TODAY()))",
        }
    kind = {"text": "length", "number": "decimal", "integer": "integer"}[fact.kind]
    return {"validate": kind, "criteria": "between", "minimum": fact.minimum or 0, "maximum": fact.maximum}


def _write_help(book: Any, sheet: Any, columns: list[_Column], language: str, blank: Blank) -> None:
    wrapped = book.add_format({"text_wrap": True, "valign": "top"})
    heading = book.add_format({"bold": True, "bg_color": "#DCE9F5"})
    sheet.set_column(0, 0, 40)
    sheet.set_column(1, 2, 60)
    sheet.write_column(0, 0, [advice.text(language) for advice in blank.advice])
    lines = [([header.text(language) for header in _HELP_HEADERS], book.add_format({"bold": True}))]
    group = None
    for column in columns:
        if column.fact.group != group:
            group = column.fact.group
            lines.append(([blank.groups[group].text(language), "", ""], heading))
        lines.append(([column.header, column.meaning, column.accepted], wrapped))
        lines += [
            (["", choice.help.text(language), choice.label.text(language)], wrapped)
            for choice in column.fact.choices
            if choice.help and not group.startswith("ruggieri")
        ]
    for row, (texts, look) in enumerate(lines, len(blank.advice) + 1):
        sheet.write_row(row, 0, texts, look)
