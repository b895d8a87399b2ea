import io
from zipfile import ZipFile

import pytest
from django.urls import reverse

from screening.core.models import Job, State
from screening.exchange.exports import views
from tests.cast import make_building, make_campus_record
from tests.workers import run_here


def ask(client, format, query=""):
    return client.post(reverse("exports:list", args=[format]), {"query": query})


def names(response):
    return [line.split(",")[1] for line in response.getvalue().decode().splitlines()[1:]]


@pytest.fixture
def listed(organisation):
    for name, use in [("B", "school"), ("A", "school"), ("C", "hospital")]:
        make_building(organisation, name=name, use=use)


def test_a_short_list_downloads_at_once_as_filtered_and_ordered(listed, client, client_of, manager, outsider):
    response = ask(client_of(manager), "csv", "use=school&sort=name&page=2")
    assert response["Content-Disposition"].startswith('attachment; filename="quakescreen-buildings-')
    assert names(response) == ["A", "B"]
    assert names(ask(client_of(outsider), "csv")) == []
    assert "sign-in" in ask(client, "csv").url
    assert ask(client_of(manager), "pdf").status_code == 404


def test_a_bad_filter_exports_nothing_and_says_so(listed, client_of, manager):
    client = client_of(manager)
    assert "The filter cannot be used (risk)" in client.get(ask(client, "csv", "risk=grave").url).text


def test_a_long_list_and_an_archive_are_jobs(listed, client_of, manager, outsider, monkeypatch):
    monkeypatch.setattr(views, "MOST_AT_ONCE", 1)
    client = client_of(manager)

    def download(format, query):
        page = ask(client, format, query).url
        job = Job.objects.latest("id")
        assert page == job.get_absolute_url()
        run_here(job)
        job.refresh_from_db()
        assert (job.state, job.done) == (State.DONE, job.total)
        link = reverse("jobs:download", args=[job.uid])
        assert client_of(outsider).get(link).status_code == 404
        return client.get(link)

    assert names(download("csv", "use=school&sort=name")) == ["A", "B"]
    archive = ZipFile(io.BytesIO(download("archive", "use=hospital").getvalue()))
    assert len(archive.read("surveys.jsonl").splitlines()) == 1


def test_serves_the_blank_template_and_the_xlsform(client, client_of, officer):
    template = client_of(officer, "th").get(reverse("exports:template", args=["csv"])).getvalue()
    assert template.startswith(b"\xef\xbb\xbf")
    for url in (reverse("exports:template", args=["xlsx"]), reverse("exports:xlsform")):
        assert "xl/workbook.xml" in ZipFile(io.BytesIO(client_of(officer).get(url).getvalue())).namelist()
        assert client.get(url).status_code == 302
    assert client_of(officer).get(reverse("exports:template", args=["pdf"])).status_code == 404


def test_the_list_offers_import_when_empty_and_tells_campuses_apart(client_of, officer, surveyor):
    assert "Import a list" in client_of(officer).get("/buildings/").text
    assert "Import a list" not in client_of(surveyor).get("/buildings/").text
    make_campus_record(officer.organisation, "โรงเรียนพานพิทยาคม")
    page = client_of(officer).get("/buildings/").text
    assert "<small>Whole campus</small>" in page
    assert "however many buildings it has: 1." in page
