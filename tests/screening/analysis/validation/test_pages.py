import io

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command
from django.urls import reverse

from codes.facts import read_facts
from screening.analysis.models import DamageComparison
from screening.analysis.validation.observed import own_events, own_sample
from screening.buildings.models import Building, Source, State, Survey
from screening.buildings.surveys.photos import add_photo
from screening.core.models import Job
from tests.cast import add_revision, jpeg, make_building
from tests.screening.analysis.validation.surveys import SURVEY
from tests.workers import run_here

START = "/validation/compare/"


def upload(client, text):
    return client.post(START, {"file": SimpleUploadedFile("<b>quake.csv", text.encode())})


def test_an_upload_runs_as_a_job_and_stays_in_its_organisation(engineer, admin, manager, outsider, client_of):
    reply = upload(client_of(engineer), SURVEY)
    job = run_here(Job.objects.get())
    assert reply.url == job.get_absolute_url()
    page = client_of(admin).get(job.link).text
    assert "Buildings compared: 3." in page and "Row 6: severe" in page and "<b>quake" not in page
    assert not Building.objects.exists() and DamageComparison.objects.get().sample == {}
    for user, status in ((manager, 403), (outsider, 404)):
        assert client_of(user).get(job.link).status_code == status
        assert client_of(user).post(job.link + "delete/").status_code == status
    assert "quake.csv" not in client_of(outsider).get(START).text
    assert upload(client_of(manager), SURVEY).status_code == 403
    client_of(engineer).post(job.link + "delete/")
    assert not DamageComparison.objects.exists()


@pytest.mark.parametrize(
    ("text", "says"),
    [("name,storeys\na,2\n", "column named severe"), ("name,severe\na\0,1\n", "invalid-feedback")],
)
def test_a_bad_file_starts_nothing(engineer, client_of, text, says):
    assert says in upload(client_of(engineer), text).text
    assert not Job.objects.exists()


def test_an_organisation_compares_its_own_damage_by_earthquake(organisation, engineer, outsider, client_of):
    make_building(organisation, damage_event="A", damage_state="light", short_columns=False)
    make_building(organisation, damage_event="B", damage_state="severe")
    make_building(outsider.organisation, damage_event="C", damage_state="severe")
    corrected = make_building(organisation, damage_event="A", damage_state="severe")
    add_revision(corrected.survey, read_facts({"name": "Not damaged after all"}))
    visited = make_building(organisation)
    desk = Survey.objects.create(
        organisation=organisation, building=visited, source=Source.DESK, state=State.RECORDED
    )
    add_revision(desk, read_facts({"damage_event": "A", "damage_state": "collapsed"}))
    assert own_events(engineer) == ["A", "B"]
    found = [(each.severe, each.facts["short_columns"]) for each in own_sample(engineer, "A").observations]
    assert found == [(False, False), (True, True)]
    client = client_of(engineer)
    assert "Partly or wholly collapsed" in client.get(visited.get_absolute_url()).text
    assert "1 with, 0 without" in client.post(START, {"event": "B"}).text
    client.post(START, {"event": "A"})
    assert "Buildings compared: 2." in client.get(run_here(Job.objects.get()).link).text


def test_imported_damage_is_shown_with_its_photos_and_exported(organisation, officer, client_of, tmp_path):
    path = tmp_path / "damage.csv"
    path.write_text("reference,Earthquake,damage_date,ความเสียหายที่พบ\nS1,<i>Mae Lao,5/5/2557,S\n", "utf-8")
    call_command("import_inventory", path, organisation=organisation.name)
    building = Building.objects.get()
    add_photo(building.survey, io.BytesIO(jpeg()), tag="defect")
    page = client_of(officer).get(building.get_absolute_url()).text
    assert "<h3>Severe damage</h3>" in page and "&lt;i&gt;Mae Lao" in page and "Photo of the damage" in page
    call_command("export_inventory", tmp_path / "out.csv", organisation=organisation.name)
    assert "<i>Mae Lao,2014-05-05,severe" in (tmp_path / "out.csv").read_text("utf-8")


def test_every_building_links_to_the_outcome_which_anyone_reads_in_thai(building, manager, client_of):
    url = reverse("validation:evidence")
    page = client_of(manager).get(building.get_absolute_url()).text
    assert f'"{url}">How well' in page and "observed-damage" not in page
    assert "เปรียบเทียบ 242 อาคาร" in client_of(manager, "th").get(url).text
