import csv
import io
from xml.etree import ElementTree

import pytest
from django.urls import reverse
from scipy.stats import lognorm

from codes.risk import site_acceleration
from codes.thailand.hazard import site_for
from codes.wording import localise
from screening.analysis.fragility.exporting import PERIODS_S
from tests.cast import make_building
from tests.screening.analysis.fragility.runs import MEASURED, correct, run_all, run_started


def download(client, run, format):
    return client.get(reverse("fragility:export_run", args=[run.building.uid, run.uid, format]), follow=True)


def test_csv_holds_each_state_and_no_formula(run, school, manager, client_of):
    correct(school, name="=1+1")
    text = download(client_of(manager), run, "csv").getvalue().decode("utf-8-sig")
    rows = list(csv.DictReader(io.StringIO(text)))
    assert [(row["name"], row["stale"], row["state"]) for row in rows] == [
        ("'=1+1", "yes", f"DS{state}") for state in (1, 2, 3, 4)
    ]
    assert float(rows[2]["chance_at_mce"]) == run.mce_ds3
    assert float(rows[2]["median_dbe"]) == run.simulation.output["curves"][2]["median"]


def test_nrml_holds_the_moments_of_each_lognormal_in_g(run, manager, client_of):
    root = ElementTree.fromstring(download(client_of(manager), run, "nrml").getvalue())
    [function] = root.findall(".//{*}fragilityFunction")
    assert function.get("id") == "S1"
    period = float(function.find("{*}imls").get("imt").strip("SA()"))
    assert period in PERIODS_S
    sa, curves = (
        site_acceleration(site_for(run.building.result.facts), period),
        run.simulation.output["curves"],
    )
    for params, curve, mce in zip(function.findall("{*}params"), curves, run.chances("mce"), strict=True):
        spread = lognorm((curve["beta"] ** 2 + 0.5**2) ** 0.5, scale=curve["median"] * sa)
        written = float(params.get("mean")), float(params.get("stddev"))
        assert written == pytest.approx((spread.mean(), spread.std()), rel=1e-5)
        assert spread.cdf(1.5 * sa) == pytest.approx(mce, abs=1e-3)


def test_a_filters_nrml_has_valid_ids_and_names_what_is_stale(
    school, organisation, engineer, manager, suite, client_of
):
    thai = make_building(organisation, MEASURED, reference='อาคาร <1> "&')
    make_building(organisation, MEASURED, reference="shop", use=None)
    run_all(engineer, suite)
    correct(school, storeys=3)
    client = client_of(manager)
    job = run_started(client.post(reverse("fragility:export_list", args=["nrml"]), {"query": "use=school"}))
    root = ElementTree.fromstring(client.get(reverse("jobs:download", args=[job.uid])).getvalue())
    assert [each.get("id") for each in root.findall(".//{*}fragilityFunction")] == [str(thai.uid)]
    [problem] = localise(job.problems, "en")
    assert problem.startswith("S1 · อาคารเรียน 1: Its curves are stale")
    assert problem in download(client, school.fragility_runs.get(), "nrml").text


def test_an_export_with_only_stale_curves_keeps_no_file(run, school, manager, client_of):
    correct(school, storeys=3)
    job = run_started(client_of(manager).post(reverse("fragility:export_list", args=["nrml"])))
    assert localise(job.summary, "en").startswith("None of these buildings")
    assert not job.output
