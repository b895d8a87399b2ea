import pickle

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command
from django.urls import reverse

from codes.editions import BUILT_IN
from codes.screen import screen
from screening.buildings.models import Building, ChangedVerdict, Result, TableUpload
from screening.buildings.surveys.review import approve
from screening.buildings.tables import views
from screening.buildings.tables.editions import edition_of
from screening.core.models import Job
from tests.cast import SCHOOL, make_building
from tests.workers import run_here

# With no `use`, only FEMA and DPT score it, and it is as safe as the worse of them.
SOUND = SCHOOL | {"use": None, "building_type": "W1", "short_columns": False, "soil": "B"}
HARSH = "high,W1,basic,0.5"
CAVEAT = "not the official DPT table"


def upload(client, rows=HARSH, **fields):
    file = SimpleUploadedFile("dpt.csv", f"region,building_type,item,value\n{rows}".encode())
    reply = client.post(
        reverse("tables:index"), {"table": "dpt", "file": file, "source": "Manual <p. 9>", **fields}
    )
    assert reply.status_code == 302, reply.context["form"].faults
    return TableUpload.objects.latest("id")


def switch(client, sent):
    seen = client.get(sent.get_absolute_url()).context["effect"]["editions"]
    return client.post(reverse("tables:switch", args=[sent.uid]), {"seen": seen}, follow=True)


def level_of(building):
    return Building.objects.get(pk=building.pk).risk_level


@pytest.fixture
def approved(organisation, surveyor, officer):
    building = make_building(organisation, SOUND, surveyor=surveyor)
    approve(building.survey, officer)
    return building


@pytest.mark.both_databases
def test_preview_apply_acknowledge_and_go_back(approved, admin, officer, manager, outsider, client_of):
    client, theirs = client_of(admin), make_building(outsider.organisation, SOUND)
    sent = upload(client)
    page = client.get(sent.get_absolute_url()).context
    assert [(cell.key, cell.after.value) for cell in page["cells"]] == [(("high", "W1", "basic"), 0.5)]
    assert [(each["before"], each["after"]) for each in page["effect"]["buildings"]] == [("low", "medium")]
    assert level_of(approved) == "low"

    switch(client, sent)
    assert (level_of(approved), level_of(theirs)) == ("medium", "low")
    assert list(
        Result.objects.filter(revision__survey=approved.survey)
        .order_by("id")
        .values_list("risk_level", flat=True)
    ) == ["low", "medium"]
    again = client.post(
        reverse("tables:switch", args=[sent.uid]), {"seen": page["effect"]["editions"]}, follow=True
    )
    assert "changed after you opened" in again.text
    assert client.post(reverse("tables:discard", args=[sent.uid])).status_code == 404
    assert "No reviewer has acknowledged" in client_of(manager).get(approved.get_absolute_url()).text

    switch(client, sent)
    assert (edition_of(admin.organisation_id), level_of(approved)) == (BUILT_IN, "low")
    assert not ChangedVerdict.objects.exists()

    switch(client, sent)
    reviewer, listing, acknowledge = (
        client_of(officer),
        reverse("tables:verdicts"),
        reverse("tables:acknowledge"),
    )
    flag = {"flag": ChangedVerdict.objects.get().pk, "stay": ""}
    assert client_of(manager).post(acknowledge, flag).status_code == 403
    assert not client_of(outsider).post(acknowledge, flag, follow=True).context["page"]
    assert approved.reference in reviewer.get(listing).text
    assert "officer acknowledged it" in reviewer.post(acknowledge, flag, follow=True).text
    assert approved.reference not in reviewer.get(listing).text


def test_everything_that_scores_uses_its_own_organisations_edition(admin, outsider, client_of, tmp_path):
    switch(client_of(admin), upload(client_of(admin)))
    own = edition_of(admin.organisation_id)
    assert own.name != BUILT_IN.name
    listed = tmp_path / "list.csv"
    listed.write_text("reference,name,province\nA1,Hall,Nan\n")
    for user, edition in ((admin, own), (outsider, BUILT_IN)):
        client, building = client_of(user), make_building(user.organisation, SOUND)
        call_command("import_inventory", listed, organisation=user.organisation.name)
        calculated = client.post(
            reverse("api:calculator", args=["screen"]), SOUND, content_type="application/json"
        )
        assert {
            building.result.edition,
            Building.objects.visible_to(user).get(reference="A1").result.edition,
            calculated.json()["edition"],
            client.get(reverse("api:pack")).json()["tables"]["edition"],
            client.get(reverse("whatif:building", args=[building.uid])).context["edition"],
        } == {edition.name}
        assert (HARSH in client.get(reverse("tables:download", args=["dpt"])).text) == (edition is own)
    # As an import's scoring processes get it.
    received = pickle.loads(pickle.dumps(own))
    assert received is pickle.loads(pickle.dumps(own))
    facts = building.result.revision.facts
    assert screen(facts, received) == screen(facts, own) != screen(facts)


def test_the_caveat_goes_only_for_cells_that_an_official_table_supplies(approved, admin, client_of):
    client, url = client_of(admin), approved.get_absolute_url()
    switch(client, upload(client, "high,W1,basic,4.4", official="on"))
    page = client.get(url).text
    assert f"{CAVEAT} for these lines: Not designed for earthquakes." in page
    assert "“Manual &lt;p. 9&gt;”, vouched for by admin" in page
    switch(client, upload(client, "high,W1,pre_code,0", official="on"))
    assert CAVEAT not in client.get(url).text
    switch(client, upload(client, "high,W1,basic,4.3"))
    assert f"{CAVEAT} for these lines: Basic score." in client.get(url).text


def test_many_buildings_are_tried_and_rescored_by_jobs(approved, admin, client_of, monkeypatch):
    monkeypatch.setattr(views, "TRIED_AT_ONCE", 0)
    monkeypatch.setattr(views, "RESCORED_AT_ONCE", 0)
    client = client_of(admin)
    sent = upload(client)
    assert "Apply this table" not in client.get(sent.get_absolute_url()).text
    client.post(reverse("tables:try", args=[sent.uid]))
    assert run_here(Job.objects.get()).summary["changed"] == 1
    switch(client, sent)
    assert client.get(reverse("tables:index")).context["behind"] == 1
    assert "made with other tables" in client.get(approved.get_absolute_url()).text
    assert run_here(Job.objects.latest("id")).summary["moved"] == 1
    assert (level_of(approved), ChangedVerdict.objects.count()) == ("medium", 1)


def test_only_the_organisations_admin_handles_an_upload(admin, officer, outsider, client_of):
    sent, wrong, other = upload(client_of(admin)), client_of(officer), client_of(outsider)
    for name, method in (("upload", "GET"), ("try", "POST"), ("switch", "POST"), ("discard", "POST")):
        url = reverse(f"tables:{name}", args=[sent.uid])
        assert [each.generic(method, url).status_code for each in (wrong, other)] == [403, 404]
    for url in (reverse("tables:index"), reverse("tables:rescore"), reverse("tables:download", args=["dpt"])):
        assert wrong.post(url).status_code == 403
    assert "Manual" not in other.get(reverse("tables:index")).text
    client_of(admin).post(reverse("tables:discard", args=[sent.uid]))
    assert not TableUpload.objects.exists()
