"""A filter's lookups, as Django spells them, applied to columns."""

from collections.abc import Iterable
from datetime import date
from typing import Any

import numpy as np
from django.db.models import Aggregate, TextField
from django.db.models.functions import Cast

from screening.buildings.models import Building
from screening.figures.columns import WORDS, Array, Columns, day_number, equal

Lookup = tuple[str, Any]
COMPARISONS = {"": np.equal, "gte": np.greater_equal, "lte": np.less_equal}
SEARCH = "search_text__contains"
UNPLACED = "no_position"


class Joined(Aggregate):
    """A million ids arrive far sooner as one text than as rows."""

    function = "GROUP_CONCAT"
    template = "%(function)s(%(expressions)s, ' ')"

    def as_postgresql(self, compiler: Any, connection: Any, **context: Any) -> Any:
        return self.as_sql(compiler, connection, function="STRING_AGG", **context)


def matching(columns: Columns, lookups: Iterable[Lookup]) -> Array:
    wanted = np.ones(len(columns["id"]), bool)
    searches = []
    for lookup, value in lookups:
        if lookup == SEARCH:
            searches.append(value)
        else:
            wanted &= _matches(columns, lookup, value)
    if searches and wanted.any():
        wanted &= np.isin(columns["id"], _found(searches))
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


def _found(words: list[str]) -> Array:
    """Text stays in the database."""
    buildings = Building.objects.all()
    for word in words:
        buildings = buildings.filter(search_text__contains=word)
    ids = buildings.aggregate(ids=Joined(Cast("pk", TextField())))["ids"]
    return np.fromstring(ids or "", np.int64, sep=" ")
