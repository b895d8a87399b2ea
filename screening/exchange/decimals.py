"""Find each numeric column's decimal mark. Where nothing shows it, 1,234 is refused, not guessed."""

from collections import Counter

from codes.facts.numbers import decimal_marks
from codes.wording import Message, phrase
from screening.exchange.columns import NUMERIC_KINDS, Column
from screening.exchange.formats.table import StoredNumber

_DECIMAL_COMMAS = phrase(
    "inventory.decimal_commas",
    "A comma is read as a decimal mark: 2,5 is two and a half.",
    "อ่านจุลภาคเป็นเครื่องหมายทศนิยม เช่น 2,5 คือสองครึ่ง",
)


def set_decimal_marks(
    columns: list[Column], values: list[list[str]], stated: str | None, separator: str | None
) -> list[Message]:
    numeric = [
        (column, Counter(decimal_marks(cell) for cell in cells if not isinstance(cell, StoredNumber)))
        for column, cells in zip(columns, values, strict=True)
        if column.kind in NUMERIC_KINDS and column.kind != "year"
    ]
    in_file = sum((marks for _, marks in numeric), Counter())
    # Thailand writes a point, but semicolons come from a spreadsheet set to write commas.
    usual = None if separator == ";" else "."
    default = _shown_by(in_file) if in_file[","] or in_file["."] else usual
    for column, marks in numeric:
        column.decimal = stated or default or _shown_by(marks)
    return [_DECIMAL_COMMAS()] if in_file[","] and stated != "." else []


def _shown_by(marks: Counter[str]) -> str | None:
    if marks["."] and not marks[","]:
        return "."
    # One stray 2,5 must not turn every 1,200 into 1.2.
    return "," if marks[","] > marks[".,"] and not marks["."] else None
