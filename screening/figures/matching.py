"""A filter's lookups, as Django spells them, applied to columns."""

from collections.abc import Iterable
from datetime import date
from typing import Any

import numpy as np

from screening.figures.columns import WORDS, Array, Columns, day_number, equal
from screening.figures.store import Snapshot
from screening.figures.texts import containing

Lookup = tuple[str, Any]
COMPARISONS = {"": np.equal, "gte": np.greater_equal, "lte": np.less_equal}
SEARCH = "search_text__contains"
UNPLACED = "no_position"


def matching(snapshot: Snapshot, lookups: Iterable[Lookup]) -> Array:
    columns = snapshot.columns
    wanted = np.ones(len(columns["id"]), bool)
    searches = []
    for lookup, value in lookups:
        if lookup == SEARCH:
            searches.append(value)
        else:
            wanted &= _matches(columns, lookup, value)
    if searches and wanted.any():
        wanted &= containing(snapshot.texts, columns["id"], searches)
    return wanted


def _matches(columns: Columns, lookup: str, value: Any) -> Array:
    name, _, comparison = lookup.partition("__")
    if comparison == "in":
        listed = np.zeros(len(WORDS[name].words), bool)
        listed[[code for word in value if (code := WORDS[name].get(word, len(listed))) < len(listed)]] = True
        return np.ones(len(columns[name]), bool) if listed.all() else listed.take(columns[name])
    if lookup == UNPLACED:
        return np.isnan(columns["latitude"] + columns["longitude"])
    if name in WORDS:
        return equal(columns, name, value)
    return COMPARISONS[comparison](columns[name], day_number(value) if isinstance(value, date) else value)
