import io
from html import unescape

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from django.utils import timezone
from openpyxl import Workbook

from screening.buildings.models import Building
from screening.exchange.imports.uploads import DRAFTS_KEPT
from screening.exchange.models import Import, SavedMapping
from screening.files.limits import MAX_BYTES
from tests.workers import run_here

LIST = """ป้าย,อำเภอ,จังหวัด,จำนวนชั้น
<b>บ้านดู่</b>,เมืองเชียงราย,เชียงราย,2
แม่จัน,แม่จัน,เชียงราย,๓
ป่าตาล,ขุนตาล,เชียงราย,many
"""


@pytest.fixture
def browser(client_of, officer, settings, tmp_path):
    settings.MEDIA_ROOT = tmp_path
    return client_of(officer)


def upload(client, content=LIST, name="list.csv"):
    file = SimpleUploadedFile(name, content.encode() if isinstance(content, str) else content)
    return client.post("/imports/", {"file": file}, follow=True)


def choose(client, preview, columns=None, **choices):
    """Send the preview's form as a browser would, with some answers changed."""
    form = preview.context["form"]
    data = {field.name: field.value() or "" for field in form}
    data |= {
        field.name: columns[each.header]
        for each, field in form.column_fields
        if each.header in (columns or {})
    }
    data |= {name.replace("fixed_", "fixed-"): value for name, value in choices.items()}
    return client.post(preview.request["PATH_INFO"], data, follow=True)


def text(response):
    return unescape(response.text)


def workbook(**sheets):
    book, out = Workbook(), io.BytesIO()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(out)
    return out.getvalue()


def test_a_list_is_mapped_imported_and_undone(browser, officer):
    preview = choose(browser, upload(browser), {"ป้าย": "name"}, fixed_use="school", fixed_record_of="campus")
    assert "Good rows: 2 of 3" in preview.text and "Storeys: " in preview.text
    assert "<b>บ้านดู่" in text(preview) and "<b>บ้านดู่" not in preview.text
    assert not Building.objects.exists()

    assert "No worker is running" in choose(browser, preview, then="import").text
    choose(browser, preview, then="import", fixed_use="hospital")  # a second tab, too late
    import_ = Import.objects.get()
    run_here(import_.job)
    buildings = Building.objects.visible_to(officer)
    assert set(buildings.values_list("name", "use", "whole_campus")) == {
        ("<b>บ้านดู่</b>", "school", True),
        ("แม่จัน", "school", True),
    }
    page = f"/imports/{import_.uid}/"
    assert "Row 4</strong> Storeys: " in browser.get(page).text
    refused = browser.get(f"{page}refused.csv")
    assert "list-refused.csv" in refused["Content-Disposition"]
    corrected = b"".join(refused.streaming_content).replace(b",many", b",4")
    (row,) = upload(browser, corrected, "list-refused (1).csv").context["preview"].rows
    assert row.reading.facts.items() >= {"name": "ป่าตาล", "use": "school", "storeys": 4}.items()
    assert "Added 2, updated 0, refused 1" in browser.get("/imports/").text
    browser.post(f"{page}discard/")

    assert "added are removed: 2" in browser.get(f"{page}undo/").text
    assert buildings.count() == 2
    browser.post(f"{page}undo/")
    run_here(Import.objects.get(pk=import_.pk).job)
    assert buildings.count() == 0
    assert "only once" in browser.post(f"{page}undo/", follow=True).text


def test_saved_choices_return_for_the_same_headers_in_the_same_organisation(browser, client_of, outsider):
    choose(browser, upload(browser), {"ป้าย": "name"}, another_key="agency", another_value="สพฐ.", then="save")
    again = upload(browser, LIST.encode("cp874"), "next year.csv")
    assert "saved with “list.csv”" in again.text
    assert (
        again.context["preview"].rows[1].reading.facts.items() >= {"name": "แม่จัน", "agency": "สพฐ."}.items()
    )
    choose(browser, again, fixed_agency="อบจ.", then="save")
    saved = SavedMapping.objects.get()
    assert saved.mapping["fixed"] == {"agency": "อบจ."}

    assert "อบจ." not in upload(browser, LIST.replace("ป้าย", "ป้ายชื่อ")).text
    assert "อบจ." not in upload(client_of(outsider)).text
    assert client_of(outsider).post(f"/imports/saved/{saved.uid}/forget/").status_code == 404
    browser.post(f"/imports/saved/{saved.uid}/forget/")
    assert "อบจ." not in upload(browser).text


def test_another_sheet_is_shown_before_it_can_be_imported_and_is_remembered(browser):
    content = workbook(
        schools=[["name", "province", "storeys"], ["a", "ตาก", 2]],
        clinics=[["name", "province"], ["b", "น่าน"]],
    )
    preview = choose(browser, upload(browser, content, "list.xlsx"), sheet="clinics", then="import")
    assert Import.objects.get().job is None
    assert preview.context["preview"].rows[0].reading.facts["name"] == "b"
    choose(browser, preview, then="save")
    assert upload(browser, content, "list.xlsx").context["form"]["sheet"].value() == "clinics"


def test_an_ambiguous_number_is_settled_in_the_preview(browser):
    preview = upload(browser, "name;floor_area_m2\na;12,500\n")
    assert "Good rows: 0 of 1" in preview.text
    for mark, area in {",": 12.5, ".": 12_500}.items():
        (row,) = choose(browser, preview, decimal=mark).context["preview"].rows
        assert row.reading.facts["floor_area_m2"] == area


def test_choices_that_cannot_work_start_nothing_and_can_be_put_right(browser, officer):
    preview = upload(browser, "ก,ข\nบ้านดู่,เชียงราย\n")
    assert "cannot be imported yet" in preview.text
    assert (
        "no row can be imported" in choose(browser, preview, {"ก": "name", "ข": "name"}, then="import").text
    )
    assert "Give the value" in choose(browser, preview, another_key="storeys", then="import").text
    assert Import.objects.get().job is None

    good = {"ก": "name", "ข": "province"}
    page = choose(browser, preview, good, then="import").request["PATH_INFO"]
    assert "was cancelled" in browser.post(f"{page}cancel/", follow=True).text
    choose(browser, browser.get(f"{page}preview/"), then="import")
    run_here(Import.objects.get().job)
    assert Building.objects.visible_to(officer).get().name == "บ้านดู่"


def test_nothing_is_kept_of_an_unreadable_oversize_or_discarded_file(browser, tmp_path):
    for content in (b"", b"PK\x03\x04 cut short"):
        assert upload(browser, content, "list.xlsx").context["form"].errors["file"]
    # Reading this body would fail: it is far shorter than it says.
    oversize = browser.post("/imports/", {"file": io.BytesIO(b"name")}, CONTENT_LENGTH=str(2 * MAX_BYTES))
    assert oversize.status_code == 413 and "larger than 200 MB" in oversize.text
    browser.post(f"/imports/{upload(browser).context['import'].uid}/discard/")
    assert not Import.objects.exists()
    assert [path for path in tmp_path.rglob("*") if path.is_file()] == []


def test_only_the_organisations_officers_reach_an_import(browser, client_of, officer, surveyor, outsider):
    page = f"/imports/{upload(browser).context['import'].uid}/"
    for user, status in ((surveyor, 403), (outsider, 404)):
        client = client_of(user)
        for tail in ("", "preview/", "refused.csv", "undo/"):
            assert client.get(page + tail).status_code == status
        for tail in ("preview/", "discard/", "cancel/", "undo/"):
            assert client.post(page + tail).status_code == status
    assert upload(client_of(surveyor)).status_code == 403
    assert "list.csv" not in client_of(outsider).get("/imports/").text
    without_token = Client(enforce_csrf_checks=True)
    without_token.force_login(officer)
    assert upload(without_token).status_code == 403


def test_an_abandoned_draft_goes_with_its_file_at_a_later_upload(browser):
    for name in ("abandoned.csv", "failed.csv", "recent.csv"):
        upload(browser, name=name)
    Import.objects.exclude(name="recent.csv").update(created_at=timezone.now() - DRAFTS_KEPT)
    Import.objects.filter(name="failed.csv").update(state="failed")
    files = [each.file for each in Import.objects.order_by("pk")]
    upload(browser, name="new.csv")
    assert [each.name for each in Import.objects.order_by("pk")] == ["failed.csv", "recent.csv", "new.csv"]
    assert [file.storage.exists(file.name) for file in files] == [False, True, True]
