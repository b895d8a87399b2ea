"""Reading a file takes one core. The others meanwhile score some of its rows, in case they prove new."""

from concurrent.futures import Future, ProcessPoolExecutor

from codes.editions import Edition
from screening.exchange.imports import scoring
from screening.exchange.imports.plan import Plan
from screening.exchange.imports.processes import new_pool, usable_processes

ROWS_AT_ONCE = 200


class HeadStart:
    def __init__(self, plan: Plan, edition: Edition) -> None:
        self._plan, self._edition, self._spare = plan, edition, usable_processes() - 1
        self._pool: ProcessPoolExecutor | None = None
        self._running: list[Future[list[tuple[int, bytes]]]] = []

    def row_read(self) -> None:
        """Never waits: rows that pass while the processes are busy are scored after matching."""
        rows = self._plan.rows
        if rows % ROWS_AT_ONCE or rows < scoring.WORTH_PROCESSES or not self._spare:
            return
        while self._running and self._running[0].done():
            self._plan.keep_scores(self._edition, self._running.pop(0).result())
        if len(self._running) < 2 * self._spare:
            self._pool = self._pool or new_pool(self._spare)
            records = self._plan.records_after(rows - ROWS_AT_ONCE)
            self._running.append(self._pool.submit(scoring.score_as_new, self._edition, records))

    def finish(self) -> None:
        for future in self._running:
            self._plan.keep_scores(self._edition, future.result())

    def close(self) -> None:
        if self._pool:
            self._pool.shutdown(cancel_futures=True)
