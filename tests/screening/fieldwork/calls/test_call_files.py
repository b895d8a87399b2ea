import io
from datetime import UTC, datetime, time
from pathlib import Path

import openpyxl
import pytest
from django.apps import apps
from django.urls import reverse
from django.utils import timezone

from screening.exchange.imports.undoing import undo_import
from screening.exchange.models import Import
from screening.fieldwork.calls.erasing import erase_callers
from screening.fieldwork.models import Call, Case
from tests.screening.exchange.imports.pages import finish, previewed, upload

LIST = """ลำดับ,วันที่,เวลา,ชื่อ,เบอร์โทร,ชื่ออาคาร,เขต,พิกัด,รายละเอียด,ถล่ม
1,28/3/2568,13.45 น.,ผู้แจ้ง 1,800000001,ศรีนครเพลส,จตุจักร,"13.8123, 100.5567",ผนังร้าว โทร 0800000009,
2,28/3/2568,14:00,ผู้แจ้ง 2,800000002,คอนโดศรีนคร เพลส,จตุจักร,,ฝ้าถล่ม,ไม่ใช่
3,เมื่อวาน,,ผู้แจ้ง 3,800000003,บ้านผู้แจ้ง 3,ไม่รู้จัก,https://maps.app.goo.gl/abc,ช่วยด้วย ??,บางส่วน
4,28/3/2568,15:00,ผู้แจ้ง 4,,,,,ผนังร้าว,
"""
LONGER = LIST + "5,29/3/2568,09:00,ผู้แจ้ง 5,800000005,หอพักตัวอย่าง,ดินแดง,,เสาร้าว,\n"
# Traffy Fondue's columns, with invented rows.
TRAFFY = """ticket_id,type,organization,comment,photo,photo_after,coords,address,subdistrict,district,\
province,timestamp,state,star,count_reopen,last_activity
2025-AAAAAA,{},เขตจตุจักร,"ตึกถล่ม
มีคนติด",,,"100.55670,13.81230",\
9 ถ. ตัวอย่าง แขวง จอมพล เขตจตุจักร กรุงเทพมหานคร 10900 ประเทศไทย,จอมพล,จตุจักร,\
กรุงเทพมหานคร,2025-03-28 06:45:10.123456+00,รอรับเรื่อง,,0,2025-03-28 07:00:00+00
2025-BBBBBB,{},เขตจตุจักร,ร้าว,,,"100.55675,13.81241",9 ถนน ตัวอย่าง แขวงจอมพล,จอมพล,จตุจักร,\
จังหวัดกรุงเทพมหานคร,2025-03-28 08:00:00+00,รอรับเรื่อง,,0,2025-03-28 08:00:00+00
"""


@pytest.fixture
def office(client_of, officer):
    return client_of(officer)


@pytest.fixture
def send(office, response):
    response.struck_at = datetime(2025, 3, 28, 6, 20, tzinfo=UTC)
    response.save()
    return lambda content, name="calls.csv": upload(
        office, content, name, reverse("call_files:start", args=[response.uid])
    )


def when(call):
    return f"{timezone.localtime(call.called_at):%F %R}"


def test_a_thai_list_is_read_and_a_call_with_bad_cells_is_kept(office, send):
    preview = send(LIST)
    assert previewed(preview) == (3, 0, 0, 1)
    assert "This link holds no position" in preview.text
    assert "Show the queue" in office.get(finish(office, preview).get_absolute_url()).text
    first, second, odd = Call.objects.order_by("caller_name")
    assert (when(first), first.caller_phone, first.district) == ("2025-03-28 13:45", "0800000001", "1030")
    assert (second.case, first.case.collapse_reported) == (first.case, False)
    assert odd.case.collapse_reported
    assert "maps.app.goo.gl/abc" in odd.complaint


def test_a_longer_export_adds_no_doubles_and_imports_are_undone_in_any_order(office, send, inspect):
    first = finish(office, send(LIST))
    assert previewed(send(LIST)) == (0, 0, 3, 1)
    longer = finish(office, send(LONGER))
    assert (longer.added, Call.objects.count(), Case.objects.count()) == (1, 4, 3)
    undo_import(first)
    assert Call.objects.count() == 4
    inspect(inspected := Case.objects.get(district="1026"))
    undo_import(longer)
    assert (list(Case.objects.all()), Call.objects.count()) == ([inspected], 1)


def test_a_sheet_whose_numbers_start_again_loses_no_call(office, send):
    for name in ("Example Place", "Another Court"):
        finish(office, send(f"Ref,Name,Details\n1,{name},cracks\n"))
    assert {case.name for case in Case.objects.all()} == {"Example Place", "Another Court"}


def test_a_note_added_between_exports_is_no_new_call_unless_it_reports_collapse(office, send):
    row = "Date,Building,Details,Notes\n45744.5729166667,Example Place,cracks,{}\n"
    added = [finish(office, send(row.format(note))).added for note in ("", "rang back", "now collapsed")]
    assert added == [1, 0, 1]
    assert when(Call.objects.get(collapse=True)) == "2025-03-28 13:45"


def test_traffy_fondues_export_is_read_as_it_is(office, send):
    assert finish(office, send(TRAFFY)).added == 2
    case, call = Case.objects.get(), Call.objects.get(ticket="2025-AAAAAA")
    assert (case.collapse_reported, case.latitude, when(call)) == (True, 13.8123, "2025-03-28 13:45")


def test_a_workbook_may_hold_dates_times_and_phones_as_numbers(office, send):
    book, out = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["Date", "Time", "Building", "Phone", "Lat", "Lng", "Complaint"])
    book.active.append(
        [datetime(1968, 3, 29), time(9, 30), "Example Place", 800000001, 13.8123, 100.5567, "x"]
    )
    book.active.append([datetime(2568, 3, 29), 14.3, "Example Place", 20000002, None, None, "y"])
    book.save(out)
    finish(office, send(out.getvalue(), "calls.xlsx"))
    assert [
        (when(call), call.caller_phone, call.latitude) for call in Call.objects.order_by("called_at")
    ] == [
        ("2025-03-29 09:30", "0800000001", 13.8123),
        ("2025-03-29 14:30", "020000002", None),
    ]


@pytest.mark.parametrize("language", ["th", "en"])
def test_every_column_of_the_template_is_read(client_of, officer, send, language):
    client = client_of(officer, language)
    blanks = [client.get(reverse("call_files:template", args=[each])).getvalue() for each in ("csv", "xlsx")]
    for blank, name in zip(blanks, ("blank.csv", "blank.xlsx"), strict=True):
        columns = send(blank, name).context["preview"].layout.columns
        assert len({column.key for column in columns} - {None}) == len(columns) == 15


def test_uploads_are_for_the_office_alone(office, send, client_of, manager, outsider):
    import_ = finish(office, send(LIST))
    for user, status in ((manager, 403), (outsider, 404)):
        assert {client_of(user).get(page).status_code for page in import_.urls.values()} == {status}
    assert office.get(reverse("imports:rejected", args=[import_.uid])).status_code == 404


def test_erasing_leaves_no_caller_in_any_table_or_file(
    office, send, response, django_capture_on_commit_callbacks
):
    finish(office, send(LIST))
    send(LONGER)
    files = [Path(each.path) for one in Import.objects.all() for each in (one.file, one.rejected) if each]
    order = list(Case.objects.in_queue_order())
    with django_capture_on_commit_callbacks(execute=True):
        erase_callers(response)
    stored = str([list(model._base_manager.values_list()) for model in apps.get_models()])
    assert [secret for secret in ("ผู้แจ้ง", "80000000", "ช่วยด้วย", "goo.gl") if secret in stored] == []
    assert [file.exists() for file in files] == [False] * 3
    assert list(Case.objects.in_queue_order()) == order
