"""Times the pages of `benchmarks.country` through Django's client, with every middleware and template."""

import math
import random
import resource
import time
from collections.abc import Callable
from importlib import import_module
from statistics import median

from django.db.models import Count
from django.test import Client, override_settings

from screening.accounts.models import User
from screening.buildings.models import Building

REQUESTS = 20
DRAW = random.Random(1)


def points(zoom: int) -> str:
    """A window of 1,280 × 768 pixels, somewhere over the country."""
    pixel, east, north = 360 / 256 / 2**zoom, DRAW.uniform(99, 104), DRAW.uniform(8, 18)
    box = (east - 640 * pixel, north - 384 * pixel, east + 640 * pixel, north + 384 * pixel)
    return f"/map/points/?zoom={zoom}&bbox={','.join(f'{edge:.4f}' for edge in box)}"


PAGES: dict[str, Callable[[], str]] = {
    "map": lambda: "/map/?",
    "map by hazard": lambda: "/map/?colour=hazard",
    "map by method": lambda: "/map/?colour=fema",
    "points, zoom 6": lambda: points(6),
    "points, zoom 9": lambda: points(9),
    "points, zoom 13": lambda: points(13),
    "list": lambda: f"/buildings/?page={DRAW.randint(1, 20)}",
    "list by date": lambda: f"/buildings/?sort=surveyed&page={DRAW.randint(1, 20)}",
    "list by name": lambda: f"/buildings/?sort=name&page={DRAW.randint(1, 20)}",
    "dashboard": lambda: "/dashboard/?",
    "survey next": lambda: f"/dashboard/survey-next/?page={DRAW.randint(1, 20)}",
    "strengthen first": lambda: f"/dashboard/ranking/?page={DRAW.randint(1, 20)}",
    "worst of campus": lambda: f"/dashboard/ranking/campuses/?page={DRAW.randint(1, 20)}",
    "progress": lambda: "/dashboard/progress/district/?",
    "by campus": lambda: "/dashboard/progress/campus/?",
    "by surveyor": lambda: "/dashboard/progress/surveyor/?",
    "methods": lambda: "/dashboard/methods/?",
}
FILTERS = (
    "risk=high",
    "status=approved",
    "notice=red",
    "use=school&built_to=1997",
    "q=เชียงราย",
    "q=กรุงเทพ",
    "q=c54321",
    # These keep every building, and the last keeps about half: the worst case.
    "storeys_to=200",
    "q=อาคาร",
    "built_to=1992",
)


def milliseconds(action: Callable[[], object]) -> float:
    started = time.perf_counter()
    action()
    return 1000 * (time.perf_counter() - started)


def p95(times: list[float]) -> float:
    return sorted(times)[math.ceil(0.95 * len(times)) - 1]


@override_settings(ALLOWED_HOSTS=["testserver"])
def visit() -> None:
    client, user = Client(), User.objects.get()
    client.force_login(user)

    def timed(url: str) -> float:
        started = time.perf_counter()
        if (status := client.get(url).status_code) != 200:
            raise RuntimeError(f"{url} answered {status}")
        return 1000 * (time.perf_counter() - started)

    first = milliseconds(lambda: import_module("config.wsgi")) + timed("/buildings/")
    since_launch = 1000 * time.process_time()
    print(f"{'ms':16} {'p95':>6} {'province p95':>13}  once each: {', '.join(FILTERS)}")
    plain, province, filtered = [], [], []
    for name, url in PAGES.items():
        timed(url())
        plain.append(p95([timed(url()) for _ in range(REQUESTS)]))
        province.append(p95([timed(f"{url()}&province=57") for _ in range(REQUESTS)]))
        times = [timed(f"{url()}&{query}") for query in FILTERS]
        filtered += times
        print(f"{name:16} {plain[-1]:6.0f} {province[-1]:13.0f}  {' '.join(f'{ms:6.0f}' for ms in times)}")
    print(f"The last page of the list: {timed('/buildings/?page=1000000'):.0f} ms")
    memory = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024  # kB on Linux
    grouped = Building.objects.visible_to(user).values("province", "risk_level")
    baseline = median(milliseconds(lambda: list(grouped.annotate(Count("pk")))) for _ in range(3))
    print(
        f"first page {first:.0f} ms ({since_launch:.0f} ms of CPU since launch), {memory:.0f} MB; "
        f"slowest page at p95 {max(plain):.0f} ms, of a province {max(province):.0f} ms; "
        f"slowest filter {max(filtered):.0f} ms; plain GROUP BY {baseline:.0f} ms."
    )
