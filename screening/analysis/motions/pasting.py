"""Counts as they are pasted from a spreadsheet or another program's output."""

import csv
import re
from dataclasses import dataclass, field
from typing import Any

from django.utils.translation import gettext

from codes.facts.folding import ARABIC_DIGITS
from codes.facts.values import printable

_NUMBER = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)([eE][+-]?\d{1,2})?", re.ASCII)
_THOUSANDS_OR_DECIMAL = re.compile(r"[1-9]\d{0,2},\d{3}", re.ASCII)
_SPACED = re.compile(r"[^,\s]\s+[^,\s]")
_TOTAL = re.compile(r"total.*|sum|n|รวม.*|ทั้งหมด", re.I)
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b"))
_LONGEST_LINE = 1000


@dataclass
class Pasted:
    stripes: list[dict[str, Any]] = field(default_factory=list)
    rows: list[int] = field(default_factory=list)  # where each stripe was, counting every pasted line
    headings: list[str] = field(default_factory=list)
    problems: list[tuple[int, str]] = field(default_factory=list)


def read_counts(text: str) -> Pasted:
    """Each row is an intensity, then the records that ended in each state. Nothing is guessed."""
    pasted = Pasted()
    lines = text.translate(ARABIC_DIGITS).translate(_INVISIBLE).splitlines()
    for row, line in enumerate(lines, start=1):
        try:
            if not (cells := _cells(line)):
                continue
            if not pasted.stripes and _is_heading(cells):
                _check_heading(cells)
                pasted.headings.append(printable(" ".join(cells)))
                continue
            im, *counts = (_number(cell, column) for column, cell in enumerate(cells, start=1))
        except ValueError as why:
            pasted.problems.append((row, str(why)))
        else:
            pasted.stripes.append({"im": im, "counts": counts})
            pasted.rows.append(row)
    return pasted


def _cells(line: str) -> list[str]:
    if len(line) > _LONGEST_LINE:
        raise ValueError(gettext("The row is too long. Put each intensity on a line of its own."))
    separator = next((mark for mark in "\t;|" if mark in line.strip()), None)
    if separator is None and ("," not in line or _SPACED.search(line)):
        cells = [cell.strip('"') for cell in line.split()]
    else:
        cells = [cell.strip() for cell in next(csv.reader([line], delimiter=separator or ","))]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _is_heading(cells: list[str]) -> bool:
    """A row of counts with a slip in its intensity is not one."""
    first, *rest = cells
    if _NUMBER.fullmatch(first):
        return False
    has_digits = any(map(str.isdigit, first))
    if rest == [str(state) for state in range(len(rest))] and not has_digits:
        return True
    words = re.split(r"[\s,]+", " ".join(cells))
    if all(map(_NUMBER.fullmatch, words[-2:])):
        return False
    return not (has_digits and any(map(_NUMBER.fullmatch, rest)))


def _check_heading(cells: list[str]) -> None:
    """Read as a state, a total would bend every curve."""
    if total := next((cell for cell in cells[1:] if _TOTAL.fullmatch(cell)), None):
        why = gettext("The column “%(name)s” looks like a total, not a damage state. Remove it.")
        raise ValueError(why % {"name": printable(total)})


def _number(cell: str, column: int) -> float:
    where = {"column": column, "value": printable(cell)}
    if not cell:
        raise ValueError(gettext("Column %(column)s is empty. Every cell needs a number.") % where)
    if not _NUMBER.fullmatch(cell):
        raise ValueError(gettext("“%(value)s” in column %(column)s is not a number.") % where)
    if _THOUSANDS_OR_DECIMAL.fullmatch(cell):
        why = gettext("“%(value)s” in column %(column)s could be read two ways. Write it with no comma.")
        raise ValueError(why % where)
    return float(cell.replace(",", "."))
