"""The columns of Building that are kept in memory. To keep another, name it in WORDS or NUMBERS."""

from collections.abc import Sequence
from datetime import date
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from screening.buildings.bands import AGE_STARTS, AGES
from screening.buildings.models import METHOD_LEVELS
from screening.buildings.totals import LEVELS_WORST_FIRST
from screening.surveys.models import Source, State

Array = NDArray[Any]
Columns = dict[str, Array]


class Vocabulary(dict[Any, int]):
    """A number for each value. It only grows, so older columns stay readable."""

    def __init__(self, *words: Any) -> None:
        super().__init__({word: code for code, word in enumerate(words)})
        self.words = list(words)

    def __missing__(self, word: Any) -> int:
        self.words.append(word)
        self[word] = code = len(self.words) - 1
        return code


# A method that gave no score ("") stands where the overall risk has "unknown".
LEVELS = {name: Vocabulary(*LEVELS_WORST_FIRST) for name in ("risk_level", "computed_level")} | {
    name: Vocabulary("high", "medium", "", "low") for name in (*METHOD_LEVELS, "overruled_level")
}
HIGH, MEDIUM, UNKNOWN, LOW = range(4)
PLAIN_WORDS = ("province", "district", "use", "building_type", "source", "state", "hazard", "regulation_gap")
WORDS = {
    **LEVELS,
    **{name: Vocabulary("") for name in (*PLAIN_WORDS, "surveyor_name", "landslide_zone")},
    "organisation": Vocabulary(),
    "detailed_evaluation": Vocabulary(True, None, False),
    "whole_campus": Vocabulary(False, True),
}
MANY_WORDS = ("surveyor_name", "organisation")
# Unknown is NaN, which fails every comparison as NULL does.
NUMBERS: dict[str, type] = {
    "latitude": np.float64,
    "longitude": np.float64,
    "storeys": np.float32,
    "year_built": np.float32,
    "occupants": np.float32,
    "fault_distance_m": np.float32,
    "rank_score": np.float64,
    "rank_tie": np.float64,
}
STORED = ("id", "campus", "surveyed_on", *WORDS, *NUMBERS)
DIMENSIONS = WORDS | {"age": Vocabulary(*AGES)}
# The bits of the column `marks`, lowest first.
MARKS = ("approved", "submitted", "desk", "whole_campuses", "no_position", "no_province")


@cache
def day_number(day: date | None) -> float:
    return day.toordinal() if day else np.nan


def equal(columns: Columns, name: str, word: Any) -> Array:
    return np.equal(columns[name], WORDS[name].get(word, -1))


def pack(*flags: Array) -> Array:
    """Up to eight flags as the bits of one number, lowest first."""
    bits = np.zeros(len(flags[0]), np.uint8)
    for place, flag in enumerate(flags):
        bits += flag.view(np.uint8) * np.uint8(1 << place)
    return bits


def columns_of(rows: Sequence[Sequence[Any]]) -> Columns:
    """From rows of STORED."""
    values = dict(zip(STORED, zip(*rows, strict=True) if rows else [()] * len(STORED), strict=True))
    columns: Columns = {name: np.array(values[name], kind) for name, kind in NUMBERS.items()}
    for name, vocabulary in WORDS.items():
        kind = np.int32 if name in MANY_WORDS else np.int8 if name in LEVELS else np.int16
        columns[name] = np.fromiter(map(vocabulary.__getitem__, values[name]), kind, len(rows))
    columns["id"] = np.array(values["id"], np.int64)
    columns["campus"] = np.array([campus or 0 for campus in values["campus"]], np.int32)
    columns["surveyed_on"] = np.fromiter(map(day_number, values["surveyed_on"]), np.float32, len(rows))
    year = columns["year_built"]
    columns["age"] = np.where(np.isnan(year), len(AGES) - 1, np.digitize(year, AGE_STARTS)).astype(np.int8)
    columns["marks"] = pack(
        equal(columns, "state", State.APPROVED),
        equal(columns, "state", State.SUBMITTED),
        equal(columns, "source", Source.DESK),
        equal(columns, "whole_campus", True),
        np.isnan(columns["latitude"] + columns["longitude"]),
        equal(columns, "province", ""),
    )
    return columns


class Rows(Columns):
    """Some rows of `source` (all, if `places` is None). A column is copied when it is first read."""

    def __init__(self, source: Columns, places: Array | None = None) -> None:
        self.source, self.places = source, places

    def __missing__(self, name: str) -> Array:
        column = self.source[name]
        self[name] = column = column if self.places is None else column.take(self.places)
        return column

    def where(self, wanted: Array) -> "Rows":
        if wanted.all():
            return self
        places = np.flatnonzero(wanted)
        return Rows(self.source, places if self.places is None else self.places.take(places))
