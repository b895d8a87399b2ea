"""Take a backup under load, restore it into a new installation, and audit that.

BENCHMARK_DEVICES (500) and BENCHMARK_SECONDS (30) set the size. See docs/develop/benchmarks.md.
"""

import asyncio
import os
import time
from dataclasses import asdict, replace
from pathlib import Path

from benchmarks.fleet.browser import Browser
from benchmarks.fleet.devices import DEVICES, Fleet
from benchmarks.fleet.installation import Installation, on_postgresql
from benchmarks.fleet.ledger import Ledger
from benchmarks.fleet.office import start_jobs
from benchmarks.fleet.verdict import require_none

SECONDS = float(os.environ.get("BENCHMARK_SECONDS", 30))
People = list[tuple[str, str]]


async def back_up_under_load(app: Installation, people: People, archive: Path) -> tuple[Ledger, list[str]]:
    """All that was sent. Only what was acknowledged before the backup began counts as acknowledged."""
    admin, *phones = (Browser(app.port, *person) for person in people)
    ledger = Ledger()
    fleet = Fleet(phones, ledger, with_photos=0.1)

    async def back_up() -> Ledger:
        office = asyncio.create_task(start_jobs(admin, ledger))
        await asyncio.sleep(SECONDS)
        for _ in range(60):  # a small run may not have sent a photo yet
            if ledger.acknowledged_photos:
                break
            await asyncio.sleep(1)
        before, arrived, started = Ledger(**asdict(ledger)), len(fleet.waits), time.monotonic()
        await asyncio.to_thread(app.manage, "backup", str(archive))
        print(
            f"Backup: {time.monotonic() - started:.1f} s, {archive.stat().st_size / 1e6:.0f} MB, "
            f"while {len(fleet.waits) - arrived:,} more surveys arrived"
        )
        office.cancel()
        return before

    await fleet.run(backup := asyncio.create_task(back_up()))
    before = backup.result()
    # The devices may offer more than a small machine can take. One that gives up waiting sends again.
    print(f"Requests that had no reply in time, and were repeated: {fleet.failures.pop(0, 0)}")
    problems = [f"{count} requests ended in {status}" for status, count in fleet.failures.items()]
    if not before.acknowledged_photos:
        problems.append("No photo had arrived before the backup")
    return replace(before, revisions=ledger.revisions, photos=ledger.photos), problems


async def carry_on(app: Installation, people: People, ledger: Ledger) -> list[str]:
    """The restored copy takes new surveys and photos."""
    fleet = Fleet([Browser(app.port, *person) for person in people], ledger, interval=0, with_photos=1)
    await fleet.run(asyncio.sleep(1))
    return [
        f"After the restore, {count} requests ended in {status}" for status, count in fleet.failures.items()
    ]


def run() -> str:
    with on_postgresql() as (app, _), on_postgresql() as (copy, _):
        people, archive = app.call("accounts.prepare", DEVICES), copy.folder / "backup.tar"
        servers = [app.start_redis(), app.start_worker(), app.start_web()]
        ledger, problems = asyncio.run(back_up_under_load(app, people, archive))
        require_none([*problems, *app.logged_errors()])
        for server in servers:
            server.kill()
        started = time.monotonic()
        copy.manage("restore", str(archive))
        print(f"Restore: {time.monotonic() - started:.1f} s")
        required = len(ledger.acknowledged_revisions)
        found = copy.call("audit.audit", asdict(ledger), False)
        require_none(found["problems"])
        copy.start_web()
        problems = asyncio.run(carry_on(copy, copy.call("accounts.sign_in_again", 4), ledger))
        require_none([*problems, *copy.call("audit.audit", asdict(ledger), False)["problems"]])
    return (
        f"A backup taken under {DEVICES} devices restored {found['revisions']:,} whole surveys, "
        f"among them all {required:,} acknowledged before it began, "
        f"and every one of the {found['photos']:,} photos that they name."
    )
