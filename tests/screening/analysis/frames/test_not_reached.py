"""Stripes in which no record passes DS1, as both models' pages word them."""

import pytest
from django.urls import reverse
from django.utils import timezone

from codes.frame.stripes import MODEL_VERSION, combine
from screening.analysis.models import Simulation
from tests.cast import make_building
from tests.screening.analysis.fragility.runs import MEASURED, run_one, small_suite
from tests.screening.analysis.frames.frames import save_tiny

YIELDED = {1.0: 1, 1.5: 3, 2.4: 6}  # of 7 records
SAID = "No curve: not reached. None of the 7 records caused severe damage at up to 2.4 times"


@pytest.fixture
def school(organisation):
    return make_building(organisation, MEASURED)


@pytest.fixture
def output():
    runs = [
        {"record": str(n), "im": im, "state": int(n < count), "converged": True, "drift": 0.002 * im}
        for im, count in YIELDED.items()
        for n in range(7)
    ]
    plan = {"intensities": list(YIELDED), "records": 7, "warnings": [], "periods_s": {"x": 0.3}}
    return combine(runs, plan | {"pushover": {}, "site": {}, "suite": {"label": ""}, "assumed": []})


def says_only_the_bound(page):
    # 1 - 0.05 ** (1 / 7) is 34.8%.
    assert SAID in page.text and "below 35%" in page.text
    assert "<b>6%</b>" not in page.text and "estimated from the counts" not in page.text


def test_a_frame(school, engineer, client_of, output):
    run = save_tiny(school, engineer).runs.create(
        stripes=3, model_version=MODEL_VERSION, output=output, finished_at=timezone.now()
    )
    client = client_of(engineer)
    says_only_the_bound(client.get(school.get_absolute_url()))
    says_only_the_bound(page := client.get(run.get_absolute_url()))
    assert "Not reached (&gt;2.40)" in page.text and "Not reached (&lt;35%)" in page.text


def test_the_storey_model(school, engineer, client_of, output):
    run_one(school, engineer, small_suite(engineer))
    changed = {key: output[key] for key in ("curves", "stripes", "chances", "warnings")}
    Simulation.objects.update(packed=Simulation.pack(Simulation.objects.get().output | changed))
    client = client_of(engineer)
    says_only_the_bound(client.get(school.get_absolute_url()))
    says_only_the_bound(client.get(reverse("fragility:building", args=[school.uid])))
    assert "Not reached (&lt;35%)" in client.get(reverse("fragility:list")).text
