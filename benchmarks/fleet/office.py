"""What staff do while the devices send: look at the map, and start jobs."""

import asyncio
import random
import time
from collections import Counter
from itertools import cycle
from urllib.parse import urlencode

from benchmarks.fleet.browser import Browser
from benchmarks.fleet.ledger import Ledger

MAP = (
    "/map/",
    "/map/points/?zoom=6&bbox=90,5,112,21",
    "/map/points/?zoom=9&bbox=99,13,102.5,15",
)
JOBS = ("/jobs/rescore/", "/exports/buildings/archive/")


async def read_map(browser: Browser, waits: list[float], failures: Counter[int]) -> None:
    """Until cancelled: one request at a time, half a second after the last."""
    for path in cycle(MAP):
        started = time.monotonic()
        if (status := (await browser.ask("GET", path)).status) != 200:
            failures[status] += 1
        waits.append(time.monotonic() - started)
        await asyncio.sleep(0.5)


async def start_jobs(browser: Browser, ledger: Ledger) -> None:
    """Until cancelled: every two seconds, a rescore or an archive of a district that has been surveyed."""
    async with asyncio.TaskGroup() as requests:
        for path in cycle(JOBS):
            await asyncio.sleep(2)
            if ledger.acknowledged_revisions:
                requests.create_task(_start_job(browser, path, ledger))


async def _start_job(browser: Browser, path: str, ledger: Ledger) -> None:
    facts = ledger.revisions[random.choice(list(ledger.acknowledged_revisions))]["facts"]
    form = urlencode({"query": f"district={facts['district']}"}).encode()
    reply = await browser.ask("POST", path, form, "application/x-www-form-urlencoded")
    if (page := reply.headers.get("location", "")).startswith("/jobs/"):
        ledger.acknowledged_jobs.append(page.split("/")[2])
