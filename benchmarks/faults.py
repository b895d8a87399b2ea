"""Kill every server again and again under load, then check that nothing acknowledged was lost.

BENCHMARK_DEVICES (500) and BENCHMARK_KILLS (10) set the size. See docs/develop/benchmarks.md.
"""

import asyncio
import os
import random
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import asdict

import psycopg

from benchmarks.fleet.browser import Browser
from benchmarks.fleet.devices import DEVICES, Fleet
from benchmarks.fleet.installation import Installation, on_postgresql
from benchmarks.fleet.ledger import Ledger
from benchmarks.fleet.office import start_jobs
from benchmarks.fleet.service import Service
from benchmarks.fleet.verdict import require_none

KILLS = int(os.environ.get("BENCHMARK_KILLS", 10))
# The product waits 60 s before it takes a silent worker for dead.
SILENCE_SECONDS = 6
PATIENCE_SECONDS = 120


async def reaches(condition: Callable[[], object], seconds: float = PATIENCE_SECONDS) -> bool:
    deadline = time.monotonic() + seconds
    while time.monotonic() < deadline:
        if await asyncio.to_thread(condition):
            return True
        await asyncio.sleep(0.1)
    return False


class Havoc:
    def __init__(self, app: Installation, database: Service) -> None:
        app.environment["QUAKESCREEN_JOB_SILENCE"] = str(SILENCE_SECONDS)
        people = app.call("accounts.prepare", DEVICES)
        self.admin, *phones = (Browser(app.port, *person) for person in people)
        self.app, self.database, self.redis = app, database, app.start_redis()
        self.worker, self.web = app.start_worker(), app.start_web()
        self.ledger = Ledger()
        self.fleet = Fleet(phones, self.ledger, with_photos=0.1)
        self.problems: list[str] = []
        self.caught_working = 0
        self._watching: psycopg.Connection | None = None

    async def run(self) -> None:
        await self.fleet.run(self._cause_faults())
        await reaches(lambda: self._jobs("state IN ('waiting', 'running')") == 0)

    async def _cause_faults(self) -> None:
        office = asyncio.create_task(start_jobs(self.admin, self.ledger))
        await asyncio.gather(self._strike_receiving(), self._strike_jobs())
        await self._recovery()
        office.cancel()

    async def _strike_receiving(self) -> None:
        started = time.monotonic()
        for turn in range(1, KILLS + 1):
            for service in (self.web, self.database):
                await self._recovery()
                await self._restart(service)
            await self._recovery()
            await self._break_storage()
            seconds, surveys = time.monotonic() - started, len(self.fleet.waits)
            print(f"Round {turn}: {seconds:.0f} s, {surveys:,} surveys", flush=True)

    async def _strike_jobs(self) -> None:
        for _ in range(KILLS):
            since = f"started_at > to_timestamp({time.time()})"
            if not await reaches(lambda since=since: self._jobs(since)):
                self.problems.append("The worker took no job after a restart")
            running = f"state = 'running' AND {since}"
            self.caught_working += await reaches(lambda running=running: self._jobs(running), 3)
            await self._restart(self.worker)
            await asyncio.sleep(random.uniform(0, 4))
            await self._restart(self.redis)

    async def _recovery(self) -> None:
        """Each fault must strike a server that is at work again."""
        wanted = len(self.fleet.waits) + max(5, DEVICES // 10)
        if not await reaches(lambda: len(self.fleet.waits) >= wanted):
            require_none(["Surveys stopped arriving", *self.fleet.refusals, *self.app.logged_errors()[-3:]])
        await asyncio.sleep(random.uniform(0, 0.3))

    async def _restart(self, service: Service) -> None:
        await asyncio.to_thread(service.kill)
        await asyncio.to_thread(service.start)

    async def _break_storage(self) -> None:
        """Until a photo has been turned away."""
        before = self.fleet.failures[503]
        self.app.break_storage()
        if not await reaches(lambda: self.fleet.failures[503] > before):
            self.problems.append("No photo was turned away while storage was failing")
        await asyncio.sleep(0.5)
        self.app.mend_storage()

    def _jobs(self, condition: str) -> int | None:
        """How many meet it; None while the database is down."""
        with suppress(psycopg.OperationalError):
            if not self._watching or self._watching.closed:
                self._watching = psycopg.connect(self.app.environment["DATABASE_URL"], autocommit=True)
                self.app.stack.callback(self._watching.close)
            return self._watching.execute(f"SELECT count(*) FROM core_job WHERE {condition}").fetchone()[0]
        return None


def run() -> str:
    with on_postgresql() as (app, database):
        havoc = Havoc(app, database)
        asyncio.run(havoc.run())
        fleet, ledger = havoc.fleet, havoc.ledger
        found = app.call("audit.audit", asdict(ledger))
    jobs = found["jobs"]
    print(f"{fleet.seconds:.0f} s under load, at {fleet.rate:.0f} surveys a second")
    print(f"Failed attempts, by status (0 is no reply): {dict(fleet.failures)}")
    print(f"Sent again after being stored, because the reply was lost: {fleet.repeats}")
    print(
        f"Worker killed with a job running: {havoc.caught_working}; jobs run again: {found['jobs_run_again']}"
    )
    untried = [] if ledger.acknowledged_photos and jobs.get("done") else ["No photo or no job got through"]
    require_none([*havoc.problems, *fleet.refusals, *untried, *found["problems"]])
    return (
        f"After {KILLS} kills each of the web server, a worker, Redis and PostgreSQL, and {KILLS} storage "
        f"failures: all {len(ledger.acknowledged_revisions):,} acknowledged surveys and "
        f"{len(ledger.acknowledged_photos):,} photos exist exactly once; {jobs['done']} jobs are done and "
        f"{jobs.get('failed', 0)} failed with a reason."
    )
