"""Reading a file takes one core. The others meanwhile score some of its rows, in case they prove new."""

import sqlite3
from concurrent.futures import Future, ProcessPoolExecutor

from codes.editions import Edition
from screening.exchange.building_files import scoring
from screening.exchange.building_files.processes import new_pool, usable_processes

ROWS_AT_ONCE = 200


class HeadStart:
    def __init__(self, scratch: sqlite3.Connection, edition: Edition) -> None:
        self._scratch, self._edition, self._spare = scratch, edition, usable_processes() - 1
        self._pool: ProcessPoolExecutor | None = None
        self._running: list[Future[list[tuple[int, bytes]]]] = []

    def row_read(self, rows: int) -> None:
        """Never waits: rows that pass while the processes are busy are scored after matching."""
        if rows % ROWS_AT_ONCE or rows < scoring.WORTH_PROCESSES or not self._spare:
            return
        while self._running and self._running[0].done():
            self.keep_scores(self._running.pop(0).result())
        if len(self._running) < 2 * self._spare:
            self._pool = self._pool or new_pool(self._spare)
            query = "SELECT id, record FROM record WHERE id > ?"
            records = self._scratch.execute(query, [rows - ROWS_AT_ONCE]).fetchall()
            self._running.append(self._pool.submit(scoring.score_as_new, self._edition, records))

    def finish(self) -> None:
        for future in self._running:
            self.keep_scores(future.result())

    def keep_scores(self, scores: list[tuple[int, bytes]]) -> None:
        self._scratch.executemany("INSERT INTO scored VALUES (?, ?)", scores)

    def close(self) -> None:
        if self._pool:
            self._pool.shutdown(cancel_futures=True)
