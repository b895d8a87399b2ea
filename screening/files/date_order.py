"""Whether a column's dates put the day or the month first. One date can prove it for them all."""

import re
from collections.abc import Iterable
from itertools import chain

from codes.facts.dates import DAY_FIRST, MONTH_FIRST, possible_orders
from codes.facts.values import shown
from codes.wording import Message, phrase
from screening.files.columns import Column
from screening.files.mapping import SURVEYED_ON

DATE_KEYS = ("damage_date", SURVEYED_ON)
_YEAR_FIRST = re.compile(r"\d{4}-(\d\d)-(\d\d)")

_MONTH_FIRST = phrase(
    "inventory.read_month_first", "The dates in {header} are read month first, as {value} shows them to be."
)
_UNPROVEN = phrase(
    "inventory.read_day_first",
    "The dates in {header} are read day first, as Thailand writes them. If {value} has its month first, "
    "say so (--date-order mdy).",
)
_HALF_CONVERTED = phrase(
    "inventory.half_converted_dates",
    "In {header}, a spreadsheet converted some dates and left others, such as {value}, as text. Check that "
    "it did not swap the day and month of those it converted.",
)


def set_date_order(column: Column, sample: list[str], everything: Iterable[str]) -> list[Message]:
    """`everything` is the whole column. It is read only where the sample leaves the order open."""
    is_open = not sample or any(map(possible_orders, sample))
    proofs: dict[str, str] = {}
    doubtful = ""
    for cell in chain(sample, everything if is_open else ()):
        possible = possible_orders(cell)
        if len(possible) == 1:
            proofs.setdefault(possible.pop(), cell)
        elif possible:
            doubtful = doubtful or cell
    header = shown(column.header)
    column.date_order = None if len(proofs) == 2 else next(iter(proofs), DAY_FIRST)
    converted = [found for cell in sample if (found := _YEAR_FIRST.match(cell)) and found[1] != found[2]]
    if proofs and not doubtful and converted and all(int(found[2]) <= 12 for found in converted):
        return [_HALF_CONVERTED(header=header, value=shown(next(iter(proofs.values()))))]
    if column.date_order == MONTH_FIRST:
        return [_MONTH_FIRST(header=header, value=shown(proofs[MONTH_FIRST]))]
    return [_UNPROVEN(header=header, value=shown(doubtful))] if doubtful and not proofs else []
