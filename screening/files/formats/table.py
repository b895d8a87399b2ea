"""What every format gives: numbered rows of text."""

import sqlite3
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

from codes.wording import Message

Line = tuple[int, list[str]]
# How much a row looks like the header; 0 when it does not.
HeaderScore = Callable[[list[str]], int]
HEADER_WITHIN = 50  # filled rows
CHUNK = 2**18


class StoredNumber(str):
    """A cell that the file holds as a number, so that its decimal mark is beyond doubt."""

    __slots__ = ()


@dataclass
class Table:
    """`lines` leaves out blank rows."""

    lines: Iterator[Line]
    fraction_read: Callable[[], float]
    notes: list[Message] = field(default_factory=list)
    separator: str | None = None
    starts_with_header: bool = False
    counted_rows: int = 0  # filled ones, where they were counted on opening


def scratch_database(schema: str) -> sqlite3.Connection:
    """For what would otherwise grow in memory with the rows. SQLite deletes the file on closing."""
    database = sqlite3.connect("", check_same_thread=False)
    database.executescript(f"PRAGMA journal_mode = OFF; PRAGMA cache_size = -4000; {schema}")
    return database
