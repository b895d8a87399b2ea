"""Simulated phones. Each has one request open at most, and repeats it as field/outbox.js does."""

import asyncio
import json
import os
import random
import time
from collections import Counter
from contextlib import suppress
from typing import Any
from uuid import uuid4

from benchmarks.fleet import material
from benchmarks.fleet.browser import Browser
from benchmarks.fleet.ledger import Ledger

DEVICES = int(os.environ.get("BENCHMARK_DEVICES", 500))
SECONDS_BETWEEN_SURVEYS = 5.0
FIRST_WAIT, LONGEST_WAIT = 0.5, 60.0
# An outbox sends none of these again by itself: it needs its surveyor.
REFUSALS = (302, 400, 401, 403, 404, 409, 413)
BOUNDARY = uuid4().hex
PHOTO_FORM = f'--{BOUNDARY}\r\nContent-Disposition: form-data; name="image"; filename="photo"\r\n\r\n'


class Refusal(Exception):
    pass


class Fleet:
    def __init__(
        self,
        browsers: list[Browser],
        ledger: Ledger,
        *,
        interval: float = SECONDS_BETWEEN_SURVEYS,
        with_photos: float = 0,
        route: str = "/api/v1/surveys",
    ) -> None:
        """Each device finishes a survey every `interval` seconds; `with_photos` is the share with one."""
        self.browsers, self.ledger = browsers, ledger
        self.interval, self.with_photos, self.route = interval, with_photos, route
        self.waits: list[float] = []  # seconds from first sending a survey to its acknowledgement
        self.failures: Counter[int] = Counter()  # attempts, by status
        self.refusals: list[str] = []
        self.repeats = 0  # attempts that found an earlier one stored, whose reply was lost
        self.seconds = 0.0
        self._ending = asyncio.Event()

    async def run(self, until: Any) -> None:
        """Takes surveys until the awaitable ends, then empties every outbox."""
        started = time.monotonic()
        async with asyncio.TaskGroup() as devices:
            for number, browser in enumerate(self.browsers):
                devices.create_task(self._work(number, browser, started))
            await until
            self._ending.set()
        self.seconds = time.monotonic() - started

    @property
    def rate(self) -> float:
        return len(self.waits) / self.seconds

    async def _work(self, number: int, browser: Browser, started: float) -> None:
        draw, body = random.Random(number), None
        due = started + draw.uniform(0, self.interval)
        while True:
            await self._pause(due - time.monotonic())
            if self._ending.is_set():
                return
            due += self.interval  # a device that has fallen behind sends its next at once
            body = material.survey(number, draw, body)
            try:
                await self._send_survey(browser, body)
                if draw.random() < self.with_photos:
                    await self._send_photo(browser, body["uid"], then_remove=draw.random() < 0.1)
            except Refusal as refusal:
                self.refusals.append(str(refusal))
                body = None

    async def _send_survey(self, browser: Browser, body: dict[str, Any]) -> None:
        started, uid = time.monotonic(), body["uid"]
        self.ledger.revisions[body["revision"]] = body
        content = json.dumps(body, ensure_ascii=False).encode()
        reply = await self._deliver(browser, uid, "PUT", f"{self.route}/{uid}/", content)
        self.ledger.acknowledged_revisions[body["revision"]] = reply.get("risk", {}).get("level", "")
        self.waits.append(time.monotonic() - started)

    async def _send_photo(self, browser: Browser, survey: str, then_remove: bool) -> None:
        uid = str(uuid4())
        self.ledger.photos[uid], path = survey, f"{self.route}/{survey}/photos/{uid}/"
        form = PHOTO_FORM.encode() + material.photo(uid) + f"\r\n--{BOUNDARY}--\r\n".encode()
        reply = await self._deliver(
            browser, uid, "PUT", path, form, f"multipart/form-data; boundary={BOUNDARY}"
        )
        if then_remove:
            await self._pause(1)
            await self._deliver(browser, uid, "DELETE", path)
        else:
            self.ledger.acknowledged_photos[uid] = reply["sha256"]

    async def _deliver(self, browser: Browser, uid: str, *request: Any) -> dict[str, Any]:
        """Only a reply that names the record, or confirms its removal, acknowledges it."""
        wait, give_up = FIRST_WAIT, time.monotonic() + 5 * LONGEST_WAIT
        while True:
            reply = await browser.ask(*request)
            if reply.status == 204:
                return {}
            if reply.status in (200, 201) and (answer := json.loads(reply.body))["uid"] == uid:
                self.repeats += reply.status == 200
                return answer
            self.failures[reply.status] += 1
            if reply.status in REFUSALS or time.monotonic() > give_up:
                raise Refusal(
                    f"{request[1]} answered {reply.status}: {reply.body[:200].decode(errors='replace')}"
                )
            # The end of the run is like opening the app again: the outbox starts from its shortest wait.
            await (asyncio.sleep(FIRST_WAIT) if self._ending.is_set() else self._pause(wait))
            wait = min(2 * wait, LONGEST_WAIT)

    async def _pause(self, seconds: float) -> None:
        if seconds > 0:
            with suppress(TimeoutError):
                async with asyncio.timeout(seconds):
                    await self._ending.wait()
