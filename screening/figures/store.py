"""This process's copy of every shown building, in order of id. Each use checks it against the stamps."""

import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable
from typing import Any, TypeVar

import numpy as np
from django.db import connection
from django.db.models import Q

from screening.buildings.models import Building
from screening.buildings.stamps import BLOCK_SIZE
from screening.figures.columns import STORED, Columns, columns_of
from screening.figures.texts import Texts, add_texts

ROWS_AT_ONCE = 2000
ANSWERS_KEPT = 256
READINGS = 2
MOST_SPANS = 200  # SQLite refuses a condition that is 1,000 deep
Answer = TypeVar("Answer")
Tokens = frozenset[tuple[int, str]]  # each with its block
Span = tuple[int, int]  # ids, the last left out


class Snapshot:
    """Never changed, so threads share it freely, and what was worked out from it stays true."""

    def __init__(self, tokens: Tokens, columns: Columns, texts: Texts) -> None:
        self.tokens, self.columns, self.texts = tokens, columns, texts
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
        spans = _spans(_blocks(tokens ^ self.tokens))
        (fresh, fresh_texts), texts = _read(spans), dict(self.texts)
        parts, kept_from = [], 0
        for span in spans:
            start, stop = self.columns["id"].searchsorted(span)
            parts += [_slice(self.columns, kept_from, start), _slice(fresh, *fresh["id"].searchsorted(span))]
            kept_from = stop
            for block in np.unique(self.columns["id"][start:stop] // BLOCK_SIZE).tolist():
                del texts[block]
        columns = _joined([*parts, _slice(self.columns, kept_from, None)])
        return Snapshot(tokens, columns, texts | fresh_texts)


def _blocks(tokens: Tokens) -> set[int]:
    return {block for block, _ in tokens}


def _spans(blocks: set[int]) -> list[Span]:
    """Runs of ids that cover the blocks. Past MOST_SPANS, the narrowest gaps are read too."""
    ordered = np.array(sorted(blocks), np.int64)
    gaps = np.diff(ordered)
    widest = np.sort(np.argsort(-gaps, kind="stable")[: MOST_SPANS - 1])
    runs = np.split(ordered, widest[gaps[widest] > 1] + 1) if blocks else []
    return [(int(run[0]) * BLOCK_SIZE, int(run[-1] + 1) * BLOCK_SIZE) for run in runs]


def _slice(columns: Columns, start: int, stop: int | None) -> Columns:
    return {name: column[start:stop] for name, column in columns.items()}


def _joined(parts: list[Columns]) -> Columns:
    return {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}


def _read(spans: list[Span]) -> tuple[Columns, Texts]:
    parts = [columns_of([])]
    texts: Texts = {}
    if spans:
        within = Q(*(Q(pk__range=(start, stop - 1)) for start, stop in spans), _connector=Q.OR)
        query = (
            Building.objects.shown().filter(within).order_by("pk").values_list(*STORED, "search_text").query
        )
        with connection.chunked_cursor() as cursor:
            cursor.execute(*query.sql_with_params())
            while rows := cursor.fetchmany(ROWS_AT_ONCE):
                parts.append(columns_of([row[:-1] for row in rows]))
                add_texts(texts, ((row[0], row[-1]) for row in rows))
    return _joined(parts), texts


def _tokens() -> Tokens:
    with connection.cursor() as cursor:  # as text: making a UUID of each takes longer than the query
        cursor.execute("SELECT block, CAST(token AS text) FROM buildings_stamp")
        return frozenset(cursor.fetchall())


class Store:
    def __init__(self) -> None:
        self._snapshot = Snapshot(frozenset(), columns_of([]), {})
        self._lock = threading.Lock()

    def current(self) -> Snapshot:
        """Holds every write that was committed before the call."""
        snapshot = self._snapshot
        if snapshot.tokens == _tokens():
            return snapshot
        with self._lock:
            read: set[int] = set()
            # Tokens are read before rows: a write in between is read again, never missed. If it also
            # touched blocks that were not read, it is half seen, and is read again at once.
            for _ in range(READINGS):
                if (stale := _blocks((tokens := _tokens()) ^ self._snapshot.tokens)) <= read:
                    break
                self._snapshot, read = self._snapshot.brought_to(tokens), stale
            return self._snapshot


STORE = Store()
