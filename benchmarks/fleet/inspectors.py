"""Simulated volunteers' phones. They read their cards once, and then inspect at a steady pace."""

import json
import random
import time
from collections.abc import Sequence
from typing import Any
from uuid import uuid4

from benchmarks.fleet import material
from benchmarks.fleet.browser import Browser
from benchmarks.fleet.devices import Fleet, Refusal
from benchmarks.fleet.ledger import Ledger

NEW, AGAIN = 0.1, 0.15  # the shares of new buildings and of reinspections
TOGETHER_EVERY = 10  # turns


class Inspectors(Fleet):
    def __init__(
        self, browsers: Sequence[Browser], ledger: Ledger, response: str, total: int, rate: float
    ) -> None:
        interval = len(browsers) / rate
        super().__init__(
            list(browsers), ledger, interval=interval, with_photos=0.05, route="/api/v1/inspections"
        )
        self.response, self.total = response, total
        self.cards: list[list[dict[str, Any]]] = []

    async def read_cards(self) -> None:
        for browser in self.browsers:
            reply = await Browser.ask(browser, "GET", "/api/v1/field/inspections/")
            self.cards.append(json.loads(reply.body)["cards"])

    async def _work(self, number: int, browser: Browser, started: float) -> None:
        """Phones keep time in pairs, and now and then both inspect the same card of the first."""
        draw, turns = random.Random(number), range(len(range(number, self.total, len(self.browsers))))
        first, kept_back = number - number % 2, self.total // len(self.browsers) // TOGETHER_EVERY + 1
        shared, own = self.cards[first][:kept_back], self.cards[number][kept_back:]
        due, done = started + random.Random(first).uniform(0, self.interval), list[dict[str, Any]]()
        for turn in turns:
            await self._pause(due + turn * self.interval - time.monotonic())
            chance, is_together = draw.random(), shared and turn % TOGETHER_EVERY == 0
            if done and chance < AGAIN and not is_together:
                about = draw.choice(done)
            elif is_together or (own and chance > AGAIN + NEW):
                card = (shared if is_together else own).pop(0)
                about = {"case": card["uid"], "building": {"uid": card["uid"]}, "seen": []}
            else:
                place = {"latitude": draw.uniform(13.7, 13.9), "longitude": draw.uniform(100.5, 100.7)}
                about = {
                    "case": None,
                    "building": {"uid": str(uuid4()), "name": "ตึกแถว", **place},
                    "seen": [],
                }
            try:
                about["seen"] = await self._inspect(browser, draw, about)
                done.append(about)
            except Refusal as refusal:
                self.refusals.append(str(refusal))

    async def _inspect(self, browser: Browser, draw: random.Random, about: dict[str, Any]) -> list[str]:
        """Returns the building's inspections that the phone now knows of."""
        started, uid = time.monotonic(), str(uuid4())
        body = material.inspection(draw, response=self.response, **about)
        self.ledger.inspections[uid] = body | {"inspector": browser.headers["X-Survey-Owner"]}
        content = json.dumps(body, ensure_ascii=False).encode()
        reply = await self._deliver(browser, uid, "PUT", f"{self.route}/{uid}/", content)
        self.ledger.acknowledged_inspections.append(uid)
        self.waits.append(time.monotonic() - started)
        if draw.random() < self.with_photos:
            await self._send_photo(browser, uid, then_remove=False)
        return reply["standing"]["seen"]
