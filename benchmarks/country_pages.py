"""Times the pages of `benchmarks.country` through Django's client, with every middleware and template."""

import math
import random
import resource
import time
from collections.abc import Callable
from itertools import count
from statistics import median

from django.db import connection
from django.db.models import Count
from django.test import Client, override_settings
from django.test.utils import CaptureQueriesContext

from screening.accounts.models import User
from screening.buildings.models import Building
from screening.figures.store import STORE

REQUESTS, AFTER_WRITES = 20, 3
DRAW = random.Random(1)


def points(zoom: int) -> str:
    """A window of 1,280 × 768 pixels, somewhere over the country."""
    pixel, east, north = 360 / 256 / 2**zoom, DRAW.uniform(99, 104), DRAW.uniform(8, 18)
    box = (east - 640 * pixel, north - 384 * pixel, east + 640 * pixel, north + 384 * pixel)
    return f"/map/points/?zoom={zoom}&bbox={','.join(f'{edge:.4f}' for edge in box)}"


PAGES: dict[str, Callable[[], str]] = {
    "map": lambda: "/map/?",
    "map by hazard": lambda: "/map/?colour=hazard",
    "points, zoom 6": lambda: points(6),
    "points, zoom 9": lambda: points(9),
    "points, zoom 13": lambda: points(13),
    "list, any page": lambda: f"/buildings/?page={DRAW.randint(1, 20_000)}",
    "list by date": lambda: f"/buildings/?sort=surveyed&page={DRAW.randint(1, 20)}",
    "list by name": lambda: f"/buildings/?sort=name&page={DRAW.randint(1, 20)}",
    "dashboard": lambda: "/dashboard/?",
    "ranking": lambda: f"/dashboard/ranking/?page={DRAW.randint(1, 20)}",
    "campus ranking": lambda: f"/dashboard/ranking/campuses/?page={DRAW.randint(1, 20)}",
}
FILTERS = ("province=57", "risk=high", "use=school&built_to=1997", "status=approved", "q=เชียงราย")


def milliseconds(action: Callable[[], object]) -> float:
    started = time.perf_counter()
    action()
    return 1000 * (time.perf_counter() - started)


def p95(times: list[float]) -> float:
    return sorted(times)[math.ceil(0.95 * len(times)) - 1]


@override_settings(ALLOWED_HOSTS=["testserver"])
def visit() -> None:
    client, sizes, unseen = Client(), [], count(100)
    client.force_login(User.objects.get())
    building = Building.objects.latest("pk")

    def timed(url: str) -> float:
        started = time.perf_counter()
        response = client.get(url)
        elapsed = 1000 * (time.perf_counter() - started)
        if response.status_code != 200:
            raise RuntimeError(f"{url} answered {response.status_code}")
        sizes.append(len(response.content) / 1000)
        return elapsed

    def after_write(url: str) -> float:
        building.save()
        return timed(url)

    cpu = time.process_time()
    first = milliseconds(STORE.current)
    print(f"First reading of the columns: {first:.0f} ms ({time.process_time() - cpu:.1f} s of CPU)")
    print(f"{'ms':16} {'p95':>6} {'filtered p95':>13} {'after a write':>14} {'kB':>5} {'queries':>8}")
    plain, filtered, unsearched, written, largest = [], [], [], [], 0.0
    for name, url in PAGES.items():
        sizes.clear()
        timed(url())
        plain.append(p95([timed(url()) for _ in range(REQUESTS)]))
        size = max(sizes)
        largest = max(largest, size)
        with CaptureQueriesContext(connection) as queries:
            timed(url())
        asked = len(queries)
        # Each filter is new to the process, so nothing remembered answers it.
        narrowed = (f"{FILTERS[turn % len(FILTERS)]}&storeys_to={next(unseen)}" for turn in range(REQUESTS))
        times = {query: timed(f"{url()}&{query}") for query in narrowed}
        filtered.append(p95(list(times.values())))
        unsearched.append(p95([ms for query, ms in times.items() if not query.startswith("q=")]))
        written.append(median(after_write(url()) for _ in range(AFTER_WRITES)))
        print(f"{name:16} {plain[-1]:6.0f} {filtered[-1]:13.0f} {written[-1]:14.0f} {size:5.0f} {asked:8}")
    grouped = Building.objects.visible_to(User.objects.get()).values("province", "risk_level")
    baseline = median(milliseconds(lambda: list(grouped.annotate(Count("pk")))) for _ in range(3))
    print(f"Peak memory: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024:.0f} MB (on Linux)")
    print(
        f"slowest page at p95 {max(plain):.0f} ms, filtered {max(filtered):.0f} ms "
        f"({max(unsearched):.0f} without text search), just after a write "
        f"{max(written):.0f} ms, at most {largest:.0f} kB; plain GROUP BY {baseline:.0f} ms."
    )
