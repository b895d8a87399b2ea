"""An imported list's extra columns reach the office and the assigned surveyor, and nobody else."""

import io
from zipfile import ZipFile

import pytest
from django.urls import reverse

from screening.accounts.models import Role
from screening.buildings.assigning import assign
from screening.buildings.models import Building
from screening.buildings.record import find_record
from screening.core.models import Job
from screening.portfolio.reports.building_report import report_html
from tests.cast import make_user
from tests.screening.exchange.imports.conftest import load  # noqa: F401
from tests.workers import run_here

PHONE = "053-700-123"


@pytest.fixture
def school(load):  # noqa: F811
    load(f"name,district,director phone\nBan Du,5701,{PHONE}\n")
    return Building.objects.get()


def archive_of(client):
    client.post(reverse("exports:list", args=["archive"]))
    return reverse("jobs:download", args=[run_here(Job.objects.latest("id")).uid])


def places_that_show_it(client, school):
    pages = [
        school.get_absolute_url(),
        "/api/v1/buildings/",
        f"/api/v1/buildings/{school.uid}/",
        "/api/v1/surveys/",
    ]
    texts = [client.get(url).text for url in (*pages, f"/api/v1/surveys/{school.survey.uid}/")]
    texts += [
        client.post(reverse("exports:list", args=[kind])).getvalue().decode() for kind in ("csv", "geojson")
    ]
    archive = ZipFile(io.BytesIO(client.get(archive_of(client)).getvalue()))
    texts += [archive.read(name).decode() for name in ("buildings.csv", "surveys.jsonl")]
    return [PHONE in text for text in texts]


def test_who_reads_a_directors_phone(school, organisation, officer, surveyor, client_of):
    assert all(places_that_show_it(client_of(officer), school))
    for reader in (surveyor, make_user(organisation, Role.NATIONAL)):
        assert not any(places_that_show_it(client_of(reader), school))
    assert PHONE not in client_of(surveyor).get(f"/api/v1/field/buildings/{school.uid}/").text
    assign(school, surveyor, officer)
    assert all(places_that_show_it(client_of(surveyor), school))
    assert PHONE not in report_html(find_record(school), [], "en", reader=officer)


def test_an_export_is_its_makers(school, officer, surveyor, admin, client_of):
    url = archive_of(client_of(officer))
    assert [client_of(each).get(url).status_code for each in (officer, surveyor, admin)] == [200, 403, 403]
