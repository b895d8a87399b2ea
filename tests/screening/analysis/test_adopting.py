"""An engineer adopts a run's curves for a building."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command
from django.urls import reverse

from screening.buildings.curation.adopting import adopt
from screening.buildings.curation.merging import merge, unmerge
from screening.buildings.models import Building
from tests.cast import make_building
from tests.screening.analysis.fragility.runs import MEASURED, correct, run_one, small_suite
from tests.screening.buildings.tables.test_switching import switch, upload

RUN = "00000000-0000-4000-8000-000000000001"
STRONG, WEAK = [2, 4, 8, 12], [0.05, 0.1, 0.15, 0.2]


@pytest.fixture
def school(organisation, surveyor):
    yield make_building(organisation, MEASURED, surveyor=surveyor)
    call_command("rebuild_summaries", "--check")


def risk_of(building):
    return Building.objects.get(pk=building.pk).result.screened["risk"]


def test_a_simulations_curves_are_adopted_named_and_withdrawn(school, engineer, client_of):
    client, quick = client_of(engineer), risk_of(school)
    run_one(school, engineer)
    run = school.fragility_runs.get()
    url = reverse("fragility:adopt", args=[school.uid, run.uid])
    assert url in client.get(run.get_absolute_url()).text
    for _ in range(2):
        page = client.post(url, follow=True).text
    assert "engineer adopted these curves" in page and school.adopted_curves.count() == 1
    assert risk_of(school)["curves_from"] == "given"
    assert risk_of(school)["collapse_50y"] != quick["collapse_50y"]
    assert "Curves adopted" in client.get(reverse("review:history", args=[school.uid])).text
    client.post(reverse("curation:withdraw_curves", args=[school.uid]))
    assert risk_of(school) == quick


def test_stale_curves_are_not_adopted(school, engineer, client_of):
    run_one(school, engineer, small_suite(engineer))
    correct(school, storeys=3)
    url = reverse("fragility:adopt", args=[school.uid, school.fragility_runs.get().uid])
    assert "These curves are stale" in client_of(engineer).post(url, follow=True).text
    assert not school.adopted_curves.exists()


@pytest.mark.parametrize(("multiples", "after_a_change"), [(STRONG, "storey_model"), (WEAK, "given")])
def test_only_a_warning_outlives_a_change_of_structure(multiples, after_a_change, school, engineer):
    adopt(school, engineer, "frame", RUN, multiples)
    correct(school, occupants=40, name="Renamed")
    assert risk_of(school)["curves_from"] == "given"
    correct(school, soft_storey=True)
    assert risk_of(school)["curves_from"] == after_a_change


def test_adopted_curves_follow_a_merge_and_return(school, organisation, engineer, officer):
    kept = make_building(organisation, MEASURED)
    adopt(school, engineer, "frame", RUN, WEAK)
    merge(kept, school, officer)
    assert risk_of(kept)["curves_from"] == "given"
    unmerge(school, officer)
    assert (risk_of(kept)["curves_from"], risk_of(school)["curves_from"]) == ("storey_model", "given")


def test_an_organisation_sets_its_own_costs(school, admin, client_of):
    client, before = client_of(admin), risk_of(school)
    file = SimpleUploadedFile("uses.csv", b'use,item,value\nschool,baht_per_m2,"40,000"\n')
    switch(client, upload(client, table="uses", file=file))
    after = risk_of(school)
    assert after["replacement_baht"] == pytest.approx(40_000 * MEASURED["upper_floor_area_m2"])
    assert (
        after["loss_baht_year"] > before["loss_baht_year"] and after["collapse_50y"] == before["collapse_50y"]
    )
