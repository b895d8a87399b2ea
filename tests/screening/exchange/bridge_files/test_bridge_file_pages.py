import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from screening.bridges.models import Bridge, Pier
from screening.core.models import Job
from screening.exchange.bridge_files import views
from tests.screening.exchange.bridge_files.lists import add, as_csv, pier, row
from tests.screening.exchange.imports import pages
from tests.workers import run_here


def upload(client, *rows):
    return pages.upload(client, as_csv(*rows), "piers.csv", at="/bridge-files/")


def downloaded(reply):
    return b"".join(reply.streaming_content).decode()


def test_preview_map_import_and_fetch_the_refused_rows(client_of, engineer, officer, surveyor, outsider):
    rows = [row(), row(pier="P2", bars="<b>")]
    for each in rows:
        each["odd"] = each.pop("pier")
    client = client_of(engineer)
    preview = upload(client, *rows)
    assert "No column is read as “Pier name”" in preview.text
    preview = pages.choose(client, preview, {"odd": "pier"})
    assert pages.previewed(preview) == (1, 0, 0, 1)
    assert "Number of bars: “&lt;b&gt;” is not a number" in preview.text
    assert not Bridge.objects.exists()
    address = pages.finish(client, preview).get_absolute_url()
    assert "Row 3 Number of bars" in pages.text(client.get(address))
    assert pages.previewed(upload(client, *rows)) == (0, 0, 1, 1)
    assert client_of(officer).get(address.replace("bridge-files", "imports")).status_code == 404
    assert Pier.objects.get().name == "P1"
    refused = f"{address}refused.csv"
    assert "is not a number" in downloaded(client_of(officer).get(refused))
    for each in (address, refused):
        assert [client_of(user).get(each).status_code for user in (surveyor, outsider)] == [403, 404]
    assert client_of(surveyor).post("/bridge-files/").status_code == 403
    assert "piers.csv" not in client_of(outsider).get("/bridge-files/").text


def test_a_large_export_is_a_job(client_of, engineer, monkeypatch):
    monkeypatch.setattr(views, "MOST_EXPORTED_AT_ONCE", 1)
    client = client_of(engineer)
    add(engineer.organisation, pier(), pier("P2"), pier("P3"))
    client.post("/bridge-files/export.csv", {"query": "province=57"})
    run_here(Job.objects.get(kind="export_bridges"))
    with Job.objects.get(kind="export_bridges").output.open("rb") as file:
        assert file.read().count(b"not_run") == 3


def test_an_export_holds_our_own_bridges_under_the_filter(client_of, organisation, manager, outsider):
    add(organisation, pier("ours"))
    add(organisation, pier("elsewhere"), reference="B2", province="50", district=None)
    add(outsider.organisation, pier("theirs"))
    client = client_of(manager)
    text = downloaded(client.post("/bridge-files/export.geojson", {"query": "province=57"}))
    assert [name in text for name in ('"ours"', "elsewhere", "theirs")] == [True, False, False]
    assert client.post("/bridge-files/export.csv", {"query": "province=0"}).url == "/bridges/"
    assert "Pier name" in downloaded(client.get("/bridge-files/template.csv"))


@pytest.mark.parametrize(
    ("content", "why"), [(b"\xd0\xcf\x11\xe0", "has a password"), (b"reference,pier\n", "no piers")]
)
def test_an_unreadable_file_says_why(client_of, engineer, content, why):
    page = client_of(engineer).post("/bridge-files/", {"file": SimpleUploadedFile("x", content)}, follow=True)
    assert why in page.text
    assert "Import now" not in page.text
