"""This process's copy of every shown building, in order of id. Each use checks it against the stamps."""

import threading
from collections import OrderedDict, defaultdict
from collections.abc import Callable, Hashable
from itertools import groupby
from typing import Any, TypeVar

import numpy as np
from django.db import connection
from django.db.models import Q

from screening.buildings.models import Building
from screening.buildings.stamps import BLOCK_SIZE, Stamp
from screening.figures.columns import STORED, Columns, columns_of

ROWS_AT_ONCE = 2000
ANSWERS_KEPT = 256
READINGS = 2
Answer = TypeVar("Answer")
Tokens = dict[int, set[Any]]


class Snapshot:
    """Never changed, so threads share it freely, and what was worked out from it stays true."""

    def __init__(self, tokens: Tokens, columns: Columns) -> None:
        self.tokens, self.columns = tokens, columns
        self._answers: OrderedDict[Hashable, Any] = OrderedDict()
        self._lock = threading.Lock()

    def remember(self, question: Hashable, work_out: Callable[[], Answer]) -> Answer:
        with self._lock:
            if question in self._answers:
                self._answers.move_to_end(question)
                known: Answer = self._answers[question]
                return known
        answer = work_out()
        with self._lock:
            self._answers[question] = answer
            if len(self._answers) > ANSWERS_KEPT:
                self._answers.popitem(last=False)
        return answer

    def brought_to(self, tokens: Tokens) -> "Snapshot":
        stale = [block for block in sorted(tokens) if tokens[block] != self.tokens.get(block)]
        fresh = _read(stale)
        parts = [columns_of([])]
        for block in sorted(tokens):
            source = self.columns if tokens[block] == self.tokens.get(block) else fresh
            start, stop = source["id"].searchsorted([block * BLOCK_SIZE, (block + 1) * BLOCK_SIZE])
            parts.append({name: column[start:stop] for name, column in source.items()})
        return Snapshot(tokens, _joined(parts))


def _joined(parts: list[Columns]) -> Columns:
    return {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}


def _read(blocks: list[int]) -> Columns:
    parts = [columns_of([])]
    spans = Q()
    for _, pairs in groupby(enumerate(blocks), lambda pair: pair[1] - pair[0]):
        run = [block for _, block in pairs]
        spans |= Q(pk__gte=run[0] * BLOCK_SIZE, pk__lt=(run[-1] + 1) * BLOCK_SIZE)
    if blocks:
        query = Building.objects.shown().filter(spans).order_by("pk").values_list(*STORED).query
        with connection.chunked_cursor() as cursor:
            cursor.execute(*query.sql_with_params())
            while rows := cursor.fetchmany(ROWS_AT_ONCE):
                parts.append(columns_of(rows))
    return _joined(parts)


def _tokens() -> Tokens:
    tokens = defaultdict(set)
    for block, token in Stamp.objects.values_list("block", "token"):
        tokens[block].add(token)
    return dict(tokens)


class Store:
    def __init__(self) -> None:
        self._snapshot = Snapshot({}, columns_of([]))
        self._lock = threading.Lock()

    def current(self) -> Snapshot:
        """Holds every write that was committed before the call."""
        snapshot = self._snapshot
        if snapshot.tokens == _tokens():
            return snapshot
        with self._lock:
            # Tokens are read before rows: a write in between is read again, never missed.
            for _ in range(READINGS):
                if (tokens := _tokens()) == self._snapshot.tokens:
                    break
                self._snapshot = self._snapshot.brought_to(tokens)
            return self._snapshot


STORE = Store()
