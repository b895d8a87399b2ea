import io

from django.test import Client
from django.utils import timezone
from openpyxl import Workbook

from screening.buildings.models import Building
from screening.exchange.imports.uploads import DRAFTS_KEPT
from screening.exchange.models import Import
from screening.files.limits import MAX_BYTES
from tests.screening.exchange.imports.pages import LIST, choose, finish, press_import, previewed, text, upload
from tests.workers import run_here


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
    assert previewed(preview) == (2, 0, 0, 1) and "Storeys: " in preview.text
    assert "<b>บ้านดู่" in text(preview) and "<b>บ้านดู่" not in preview.text
    assert not Building.objects.exists()

    assert "No worker is running" in press_import(browser, preview).text
    choose(browser, preview, fixed_use="hospital")  # a second tab, too late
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
    _, row = upload(browser, corrected, "list-refused (1).csv").context["preview"].first_rows
    assert set(row) >= {"ป่าตาล", "School", "4"}
    assert "Added 2, updated 0, refused 1" in browser.get("/imports/").text
    browser.post(f"{page}discard/")

    assert "added are removed: 2" in browser.get(f"{page}undo/").text
    assert buildings.count() == 2
    browser.post(f"{page}undo/")
    run_here(Import.objects.get(pk=import_.pk).job)
    assert buildings.count() == 0
    assert "only once" in browser.post(f"{page}undo/", follow=True).text


def test_choices_return_for_the_same_headers_in_the_same_organisation(browser, client_of, outsider):
    finish(
        browser, choose(browser, upload(browser), {"ป้าย": "name"}, another_key="agency", another_value="สพฐ.")
    )
    again = upload(browser)
    assert previewed(again) == (0, 0, 2, 1)
    assert "choices made for “list.csv”" in again.text and ": สพฐ." in text(again)

    another = upload(browser, LIST.replace("บ้านดู่", "นางแล").encode("cp874"), "clinics.csv")
    assert previewed(another) == (1, 0, 1, 1)
    assert "สพฐ." not in another.text
    for stranger in (upload(browser, LIST.replace("ป้าย", "ป้ายชื่อ")), upload(client_of(outsider))):
        assert "choices made for" not in stranger.text


def test_another_sheet_is_shown_before_it_can_be_imported_and_is_remembered(browser):
    content = workbook(
        schools=[["name", "province", "storeys"], ["a", "ตาก", 2]],
        clinics=[["name", "province"], ["b", "น่าน"]],
    )
    first = upload(browser, content, "list.xlsx")
    preview = choose(browser, first, sheet="clinics", **{"import": first.context["shown"]})
    assert Import.objects.get().job is None
    assert "Row 2 b" in text(preview)
    finish(browser, preview)
    assert upload(browser, content, "list.xlsx").context["form"]["sheet"].value() == "clinics"


def test_an_ambiguous_number_is_settled_in_the_preview(browser):
    preview = upload(browser, "name;floor_area_m2\na;12,500\n")
    assert previewed(preview) == (0, 0, 0, 1)
    for mark, area in {",": "12.5 m²", ".": "12,500 m²"}.items():
        assert choose(browser, preview, decimal=mark).context["preview"].first_rows[1] == ["a", area]


def test_choices_that_cannot_work_start_nothing_and_can_be_put_right(browser, officer):
    preview = upload(browser, "ก,ข\nบ้านดู่,เชียงราย\n")
    for page in (preview, choose(browser, preview, {"ก": "name", "ข": "name"})):
        assert "cannot be imported yet" in page.text and "Import now" not in page.text
    assert "Give the value" in choose(browser, preview, another_key="storeys").text

    page = press_import(browser, choose(browser, preview, {"ก": "name", "ข": "province"})).request[
        "PATH_INFO"
    ]
    assert "was cancelled" in browser.post(f"{page}cancel/", follow=True).text
    finish(browser, browser.get(f"{page}preview/"))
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
