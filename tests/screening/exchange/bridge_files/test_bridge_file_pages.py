from datetime import timedelta

import pytest
from django.core.files.storage import default_storage
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone

from screening.bridges.models import Bridge, Pier
from screening.core.models import Job
from screening.exchange.bridge_files import views
from screening.exchange.models import BridgeUpload
from tests.screening.exchange.bridge_files.lists import add, as_csv, pier, row
from tests.workers import run_here


def upload(client, *rows):
    return client.post("/bridge-files/", {"file": SimpleUploadedFile("piers.csv", as_csv(*rows))}).url


def downloaded(reply):
    return b"".join(reply.streaming_content).decode()


def test_preview_map_import_and_fetch_the_refused_rows(client_of, engineer, officer, surveyor, outsider):
    rows = [row(), row(pier="P2", bars="<b>")]
    for each in rows:
        each["odd"] = each.pop("pier")
    client = client_of(engineer)
    address = upload(client, *rows)
    assert "No column is read as “Pier name”" in client.get(address).text
    chosen = {f"column_{len(rows[0]) - 1}": "pier", "then": "import"}
    preview = client.post(address, chosen, follow=True).text
    assert "1 good, 1 refused" in preview
    assert "Number of bars: “&lt;b&gt;” is not a number" in preview
    assert not Bridge.objects.exists()
    assert "The import has finished" in client.post(address, chosen, follow=True).text
    assert Pier.objects.get().name == "P1"
    refused = f"{address}refused.csv"
    assert "is not a number" in downloaded(client_of(officer).get(refused))
    for each in (address, refused):
        assert [client_of(user).get(each).status_code for user in (surveyor, outsider)] == [403, 404]
    assert client_of(surveyor).post("/bridge-files/").status_code == 403
    assert "piers.csv" not in client_of(outsider).get("/bridge-files/").text


def test_large_files_go_in_and_out_as_jobs(client_of, engineer, monkeypatch):
    monkeypatch.setattr(views, "MOST_IMPORTED_AT_ONCE", 1)
    monkeypatch.setattr(views, "MOST_EXPORTED_AT_ONCE", 1)
    client = client_of(engineer)
    address = upload(client, row(), row(pier="P2"), row(pier="P3"), row(pier="P4", bars=1))
    assert "Only the first 1 rows" in client.get(address).text
    client.post(address, {"then": "import"})
    assert not Bridge.objects.exists()
    run_here(Job.objects.get())
    assert "3 good, 1 refused" in client.get(address).text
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


def test_old_uploads_are_forgotten(client_of, engineer):
    upload(client_of(engineer), row())
    old = BridgeUpload.objects.get()
    BridgeUpload.objects.update(created_at=timezone.now() - timedelta(days=31))
    upload(client_of(engineer), row())
    assert BridgeUpload.objects.get() != old
    assert not default_storage.exists(old.file.name)
