"""Phones send a day's inspections over a lossy link while servers are killed and the office works.

BENCHMARK_DEVICES (300), BENCHMARK_INSPECTIONS (10,000), BENCHMARK_RATE (35 a second) and BENCHMARK_KILLS (3)
set the size. See docs/develop/benchmarks.md.
"""

import asyncio
import json
import os
import random
import time
from collections import Counter, defaultdict
from dataclasses import asdict
from itertools import count, cycle
from statistics import median
from urllib.parse import urlencode

import psycopg

from benchmarks.faults import SILENCE_SECONDS, reaches
from benchmarks.fleet import material
from benchmarks.fleet.browser import Browser, LossyBrowser
from benchmarks.fleet.inspectors import Inspectors
from benchmarks.fleet.installation import Installation, on_postgresql
from benchmarks.fleet.ledger import Ledger
from benchmarks.fleet.service import Service
from benchmarks.fleet.verdict import require_none
from benchmarks.load import p95

PHONES = int(os.environ.get("BENCHMARK_DEVICES", 300))
INSPECTIONS = int(os.environ.get("BENCHMARK_INSPECTIONS", 10_000))
RATE = float(os.environ.get("BENCHMARK_RATE", 35))
KILLS = int(os.environ.get("BENCHMARK_KILLS", 3))
CALLED_ABOUT = INSPECTIONS * 4 // 5
# Shares of the inspections. Kills come early, so that the calm part has the most rows to count.
KILLS_UNTIL, CALM_FROM = 0.4, 0.6
FORM = "application/x-www-form-urlencoded"


class Day:
    def __init__(self, app: Installation) -> None:
        app.environment["DJANGO_SETTINGS_MODULE"] = "benchmarks.fleet.bare.settings"
        app.environment["QUAKESCREEN_JOB_SILENCE"] = str(SILENCE_SECONDS)
        admin, *people = app.call("accounts.prepare", PHONES, "volunteer")
        self.uid, calls = app.call("response.prepare", CALLED_ABOUT)
        self.ledger = Ledger(acknowledged_calls=calls)
        self.office, self.phones = (
            Browser(app.port, *admin),
            [LossyBrowser(app.port, *each) for each in people],
        )
        self.fleet = Inspectors(self.phones, self.ledger, self.uid, INSPECTIONS, RATE)
        self.sql = app.stack.enter_context(psycopg.connect(app.environment["DATABASE_URL"], autocommit=True))
        app.start_redis()
        self.worker, self.web = app.start_worker(), app.start_web()
        self.board = f"/responses/{self.uid}/"
        self.pages = {
            "bare view": "/bare/",
            "board": self.board,
            "its refresh": f"{self.board}figures/",
            "map, city": f"{self.board}points/?zoom=11&bbox=100.3,13.6,100.9,14",
            "map, streets": f"{self.board}points/?zoom=15&bbox=100.53,13.74,100.57,13.76",
        }
        self.waits: dict[tuple[str, str], list[float]] = defaultdict(list)
        self.problems = [] if len(set(calls.values())) == CALLED_ABOUT else ["Buildings share a case"]
        self.unanswered, self.dead_seconds, self.caught_working, self.rounds = 0, 0.0, 0, 0

    async def run(self) -> str:
        """Returns the board's page at the end."""
        await self.fleet.read_cards()
        await asyncio.gather(
            *(self.office.ask("GET", path) for path in [*self.pages.values()] * 4)
        )  # warm up
        async with asyncio.TaskGroup() as tasks:
            watching = tasks.create_task(self._watch())
            tasks.create_task(self._take_calls())
            await self.fleet.run(asyncio.gather(self._strike(), self._reach(1)))
            watching.cancel()
        await reaches(lambda: not self._jobs("state IN ('waiting', 'running')"))
        return (await self.office.ask("GET", self.board)).body.decode()

    def _progress(self) -> float:
        return (len(self.fleet.waits) + len(self.fleet.refusals)) / INSPECTIONS

    async def _reach(self, share: float) -> None:
        while self._progress() < share:
            await asyncio.sleep(0.1)

    async def _watch(self) -> None:
        for name, path in cycle(self.pages.items()):
            is_calm = self.rounds == KILLS and self._progress() >= CALM_FROM
            part, started = "calm" if is_calm else "kills", time.monotonic()
            if (status := (await self.office.ask("GET", path)).status) == 200:
                self.waits[part, name].append(time.monotonic() - started)
            elif status or part == "calm":
                self.problems.append(f"{path} answered {status}")
            else:
                self.unanswered += 1
            await asyncio.sleep(0.3)

    async def _take_calls(self) -> None:
        """Two a second, each about a building that has a case already."""
        for number in count():
            building, ticket = random.randrange(CALLED_ABOUT), f"later {number}"
            body = json.dumps(material.call(building, ticket)).encode()
            if await self._post(f"/api/v1/responses/{self.uid}/calls/", body, "application/json"):
                self.ledger.acknowledged_calls[ticket] = self.ledger.acknowledged_calls[str(building)]
            if self._progress() >= 1:
                return
            await asyncio.sleep(0.5)

    async def _strike(self) -> None:
        """Each round divides again among a third of the people, then kills a busy worker and the server."""
        for turn in range(1, KILLS + 1):
            await self._reach(KILLS_UNTIL * turn / KILLS)
            people = [each.headers["X-Survey-Owner"] for each in random.sample(self.phones, PHONES // 3)]
            await self._post(
                f"{self.board}queue/", urlencode({"action": "divide", "people": people}, True).encode()
            )
            since = f"state = 'running' AND started_at > to_timestamp({time.time()})"
            if (
                page := (await self._post("/jobs/rescore/", b"query="))
                .get("location", "")
                .partition("/jobs/")[2]
            ):
                self.ledger.acknowledged_jobs.append(page.strip("/"))
            self.caught_working += await reaches(lambda since=since: self._jobs(since), 5)
            await self._restart(self.worker)
            self.dead_seconds += await self._restart(self.web)
            self.rounds = turn
            print(f"Round {turn}: {len(self.fleet.waits):,} inspections", flush=True)
        await self._reach(CALM_FROM)
        before, arrived, started = self.web.cpu_seconds(), len(self.fleet.waits), time.monotonic()
        await self._reach(0.9)  # the last few are those that wait to be sent again
        arrived, cpu = len(self.fleet.waits) - arrived, self.web.cpu_seconds() - before
        rate, each = arrived / (time.monotonic() - started), 1000 * cpu / max(arrived, 1)
        print(f"When calm: {rate:.0f} a second, for {each:.0f} ms each of the web server's CPU", flush=True)

    async def _restart(self, service: Service) -> float:
        started = time.monotonic()
        await asyncio.to_thread(service.kill)
        await asyncio.to_thread(service.start)
        return time.monotonic() - started

    async def _post(self, path: str, body: bytes, kind: str = FORM) -> dict[str, str]:
        """The reply's headers; none if the server was dead."""
        reply = await self.office.ask("POST", path, body, kind)
        if reply.status >= 400:
            self.problems.append(f"{path} answered {reply.status}: {reply.body[:200]!r}")
        return reply.headers

    def _jobs(self, condition: str) -> bool:
        return bool(self.sql.execute(f"SELECT FROM core_job WHERE {condition}").rowcount)


def run() -> str:
    with on_postgresql() as (app, database):
        day = Day(app)
        board = asyncio.run(day.run())
        fleet, ledger = day.fleet, day.ledger
        found = app.call("response.audit", asdict(ledger), board)
        errors = app.logged_errors()
        deadlocks = database.log.read_text(errors="replace").count("deadlock detected")
    print(f"Offered {RATE:.0f} a second; {fleet.rate:.1f} were acknowledged, over {fleet.seconds:.0f} s")
    print(f"Requests on the link: {dict(sum((each.mishaps for each in day.phones), Counter()))}")
    print(
        f"Failed attempts, by status (0 is no reply): {dict(fleet.failures)}. Found stored: {fleet.repeats}"
    )
    print(
        f"Worker killed with a job running: {day.caught_working}; jobs run again: {found['jobs_run_again']}"
    )
    print(f"The web server was dead for {day.dead_seconds:.0f} s; {day.unanswered} pages got no answer")
    print(f"{'Answered pages, ms':24} {'asked':>6} {'median':>7} {'p95':>7} {'slowest':>8}")
    for (part, name), waits in sorted(day.waits.items()):
        figures = (f"{1000 * each:7.0f}" for each in (median(waits), p95(waits), max(waits)))
        print(f"{part + ': ' + name:24} {len(waits):6}", *figures)
    untried = (
        [] if ledger.acknowledged_photos and ledger.acknowledged_jobs else ["No photo or no job got through"]
    )
    stuck = [f"{deadlocks} deadlocks"] if deadlocks else []
    require_none([*found["problems"], *day.problems, *fleet.refusals, *stuck, *errors, *untried])
    slowest = {
        part: max(p95(waits) for key, waits in day.waits.items() if key[0] == part and key[1] != "bare view")
        for part in ("calm", "kills")
    }
    return (
        f"{PHONES} phones, {KILLS} kills each of the web server and a worker: all {len(fleet.waits):,} "
        f"inspections and {len(ledger.acknowledged_photos):,} photos exist exactly once, and the notices of "
        f"{found['buildings']:,} buildings ({found['disputed']:,} disputed) and the counts are right. "
        f"The board's slowest part, p95: {1000 * slowest['calm']:.0f} ms when calm, and "
        f"{1000 * slowest['kills']:.0f} ms around the kills. The target is 300 ms."
    )
