import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from codes.bridges.calculators import example_pier
from codes.bridges.pier import assess
from screening.bridges import jobs
from screening.bridges.models import Pier, PierResult
from screening.bridges.saving import as_stated, save_bridge
from tests.screening.bridges.made import STRONG, WEAK, assess_all, make_bridge
from tests.workers import run_here


def test_a_bridge_takes_its_worst_pier_and_a_rerun_adds_nothing(organisation, engineer):
    bridge = make_bridge(organisation, [WEAK, STRONG])
    assess_all(engineer)
    job = assess_all(engineer)
    bridge.refresh_from_db()
    assert bridge.worst_dcr == pytest.approx(assess(example_pier())["dcr"])
    assert (bridge.adequate, bridge.brittle, bridge.pending_count) == (False, True, 0)
    assert (job.summary["assessed"], job.summary["short"], PierResult.objects.count()) == (2, 1, 2)


def test_a_job_keeps_to_its_pier_filter_and_organisation(organisation, engineer, outsider):
    first = make_bridge(organisation, [WEAK, STRONG]).piers.first()
    south = make_bridge(organisation, reference="B-2", district="9011").piers.get()
    make_bridge(outsider.organisation, district="9011")
    run_here(jobs.start(engineer, pier=str(first.uid)))
    assess_all(engineer, "province=90")
    assert set(Pier.objects.current()) == {first, south}


@pytest.mark.parametrize("broken", [{**WEAK, "height_m": -1}, {"height_m": 8}])
def test_one_bad_pier_never_stops_the_rest_nor_looks_safe(organisation, engineer, client_of, broken):
    bridge = make_bridge(organisation, [WEAK, STRONG])
    bad = bridge.piers.first()
    Pier.objects.filter(pk=bad.pk).update(inputs={key: broken[key] for key in broken.keys() - {"name"}})
    job = assess_all(engineer)
    bridge.refresh_from_db()
    assert (job.state, [problem["pier"] for problem in job.problems]) == ("done", ["P1"])
    assert (bridge.adequate, bridge.pending_count) == (None, 1)
    assert "Could not be solved" in client_of(engineer).get(bad.get_absolute_url()).text


def test_a_pier_edited_while_the_job_runs_gets_no_result(organisation, engineer, monkeypatch):
    bridge = make_bridge(organisation, [STRONG])
    solve = jobs._output

    def edit_meanwhile(pier):
        save_bridge(organisation, as_stated(bridge) | {"soil": "E"}, bridge)
        return solve(pier)

    monkeypatch.setattr(jobs, "_output", edit_meanwhile)
    assert len(assess_all(engineer).problems) == 1
    assert Pier.objects.get().state == "not_run"


def test_queries_do_not_grow_with_piers(organisation, engineer):
    counts = []
    for number in (1, 30):
        make_bridge(organisation, [{**WEAK, "name": str(at)} for at in range(number)], reference=str(number))
        with CaptureQueriesContext(connection) as queries:
            assess_all(engineer)
        counts.append(len(queries))
    assert counts[0] == counts[1]
