"""Devices sending scored surveys, beside a view that only stores them, with the map in use.

BENCHMARK_DEVICES (500) and BENCHMARK_SECONDS (30) set the size. See docs/develop/benchmarks.md.
"""

import asyncio
import os
from collections import Counter
from contextlib import ExitStack
from dataclasses import asdict
from statistics import median

from benchmarks.fleet.browser import Browser
from benchmarks.fleet.devices import DEVICES, SECONDS_BETWEEN_SURVEYS, Fleet
from benchmarks.fleet.installation import Installation, on_postgresql
from benchmarks.fleet.ledger import Ledger
from benchmarks.fleet.office import MAP, read_map
from benchmarks.fleet.service import Service
from benchmarks.fleet.verdict import require_none

SECONDS = float(os.environ.get("BENCHMARK_SECONDS", 30))
ON_SQLITE = 20
# Paced devices offer at most this share of what the server can take; near all of it, every request queues.
BUSIEST = 0.75
ROUTES = {"bare": "/bare", "scored": "/api/v1/surveys"}


class Trial:
    """One installation, and what has gone wrong in it."""

    def __init__(self, app: Installation, devices: int, *database: Service) -> None:
        app.environment["DJANGO_SETTINGS_MODULE"] = "benchmarks.fleet.bare.settings"
        people = app.call("accounts.prepare", devices)
        self.admin, *self.phones = (Browser(app.port, *person) for person in people)
        self.app, self.servers = app, [app.start_web(), *database]
        self.ledger, self.problems = Ledger(), list[str]()
        self.map_waits: list[float] = []

    async def warm_up(self) -> None:
        """A new process loads its views, tables and templates on first use."""
        await asyncio.gather(*(self.admin.ask("GET", path) for path in MAP * 8))
        await Fleet(self.phones[:ON_SQLITE], self.ledger, interval=0).run(asyncio.sleep(1))

    async def send(self, name: str, view: str, interval: float, seconds: float, photos: float = 0) -> float:
        """Surveys acknowledged a second, counting the time that the last ones took."""
        ledger = self.ledger if view == "scored" else Ledger()
        fleet = Fleet(self.phones, ledger, interval=interval, route=ROUTES[view], with_photos=photos)
        cpu = sum(server.cpu_seconds() for server in self.servers)
        await fleet.run(asyncio.sleep(seconds))
        cpu = sum(server.cpu_seconds() for server in self.servers) - cpu
        self.note(name, fleet.failures)
        require_none([] if fleet.waits else [f"{name}: nothing was acknowledged", *fleet.refusals])
        print(
            f"{name + ', ' + view:24} {len(fleet.waits):8,} {fleet.rate:9.1f}",
            f"{1000 * median(fleet.waits):10.0f} {1000 * p95(fleet.waits):7.0f}",
            f"{1000 * cpu / len(fleet.waits):12.1f} {fleet.failures.total():6}",
            flush=True,
        )
        return fleet.rate

    async def send_beside_map(self, *arguments: object) -> float:
        failures = Counter[int]()
        reader = asyncio.create_task(read_map(self.admin, self.map_waits, failures))
        rate = await self.send(*arguments)
        reader.cancel()
        self.note("map", failures)
        return rate

    def note(self, name: str, failures: Counter[int]) -> None:
        self.problems += [f"{name}: {count} requests ended in {status}" for status, count in failures.items()]

    def check(self) -> None:
        found = self.app.call("audit.audit", asdict(self.ledger))["problems"]
        require_none([*self.problems, *found, *self.app.logged_errors()])


def p95(times: list[float]) -> float:
    return sorted(times)[int(0.95 * len(times))]


async def postgresql(trial: Trial) -> str:
    await trial.warm_up()
    most_bare = await trial.send("flat out", "bare", 0, SECONDS / 3)
    most = await trial.send("flat out", "scored", 0, SECONDS / 2)
    interval = max(SECONDS_BETWEEN_SURVEYS, DEVICES / (BUSIEST * most))
    paced_bare = await trial.send("paced", "bare", interval, SECONDS)
    paced = await trial.send_beside_map("paced", "scored", interval, SECONDS)
    trial.check()
    waits = trial.map_waits
    return (
        f"{DEVICES} devices, no errors. Flat out: {most:.0f} scored surveys a second, "
        f"{most / most_bare:.2f} of the bare view's {most_bare:.0f}. Each sending every {interval:.1f} s: "
        f"{paced:.0f} a second against the bare view's {paced_bare:.0f}, with the map at "
        f"{1000 * median(waits):.0f} ms (p95 {1000 * p95(waits):.0f}, slowest {1000 * max(waits):.0f})."
    )


async def sqlite(trial: Trial) -> str:
    await trial.warm_up()
    rate = await trial.send_beside_map("SQLite, flat out", "scored", 0, SECONDS / 2, 0.1)
    trial.check()
    return f"SQLite: {ON_SQLITE} devices flat out, {rate:.0f} a second, never locked."


def run() -> str:
    print(
        f"{'':24} {'surveys':>8} {'a second':>9} {'median ms':>10} {'p95 ms':>7} {'CPU ms each':>12} errors"
    )
    with on_postgresql() as (app, database):
        headline = asyncio.run(postgresql(Trial(app, DEVICES, database)))
    with ExitStack() as stack:
        return f"{headline} {asyncio.run(sqlite(Trial(Installation(stack), ON_SQLITE)))}"
