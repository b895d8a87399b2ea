"""The stages of the scenario benchmark that need the database. Each runs in a process of its own."""

import resource
import sys
import time
from io import StringIO
from pathlib import Path
from typing import Any
from unittest.mock import patch

from django.core.management import call_command
from django.db.models import QuerySet

from benchmarks.country_rows import multiply
from codes.shaking.damage import STATES
from screening.accounts.models import User
from screening.buildings.filters import BuildingFilter
from screening.buildings.models import Building
from tests.openquake.scenario_job import AROUND, EARTHQUAKE, make_comparable, reaching_in, write_job
from tests.screening.analysis.scenarios.runs import run_scenario

WARMING_ROWS = 2_000


def _first(count: int) -> QuerySet[Building]:
    last = Building.objects.order_by("pk").values_list("pk", flat=True)[:count]
    return Building.objects.filter(pk__lte=last[min(count, Building.objects.count()) - 1])


def set_up(rows: int, compared: int, folder: str) -> None:
    call_command("import_inventory", Path(folder) / "seed.csv", stdout=StringIO(), stderr=StringIO())
    make_comparable(Building.objects.all())
    multiply(rows, AROUND)
    (small := Path(folder) / "small").mkdir()
    write_job(small, _first(WARMING_ROWS))
    write_job(Path(folder), _first(compared))


def timed(rows: int) -> dict[str, Any]:
    """From submitting the jobs to the stored totals, on the first `rows` buildings."""
    user, unlimited = User.objects.get(), BuildingFilter.buildings
    for size in (WARMING_ROWS, rows):
        first = _first(size)
        # No filter of the product's selects by id.
        with patch.object(BuildingFilter, "buildings", lambda self, first=first: unlimited(self) & first):
            started, cpu_started = time.perf_counter(), time.process_time()
            totals = run_scenario(user, earthquake=EARTHQUAKE).results["totals"]
    if totals["estimated"] != rows:
        raise RuntimeError(f"Estimated {totals['estimated']} buildings, not {rows}.")
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return {
        "seconds": time.perf_counter() - started,
        "cpu_seconds": time.process_time() - cpu_started,
        "megabytes": peak / (2**20 if sys.platform == "darwin" else 2**10),
        "reaching": [totals[state] for state in STATES],
    }


def peers_totals(folder: str) -> list[float]:
    return reaching_in(Path(folder))
