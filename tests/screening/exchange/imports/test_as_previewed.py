"""An import does what its preview said, and no more."""

import io

import pytest
from django.conf import settings
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command

from screening.buildings.models import Building
from screening.exchange.imports import preview as previewing
from screening.files.limits import MAX_COLUMNS
from tests.screening.exchange.imports.pages import choose, finish, previewed, text, upload
from tests.screening.exchange.imports.stored import counts

HALLS = "name,district,subdistrict,use,address,latitude,longitude\n"


def hall(use="school", position="19.91,99.83", address=""):
    return f"{HALLS}อาคาร 1,5701,เวียง,{use},{address},{position}\n"


def facts(reference="A"):
    return Building.objects.get(reference=reference).survey.latest_revision().facts


def test_the_preview_names_what_is_added_changed_left_and_refused(browser, load):
    load("reference,name,storeys\nA,Hall,1\nB,Shed,1\n")
    preview = upload(browser, "reference,name,storeys,odd\nA,Hall,3,\nB,Shed,1,\nC,Gym,2,x\nD,Lab,many,\n")
    for said in (
        "To change (1) Row 2 HallStoreys: 1 → 3",
        "Unchanged (1) Row 3 Shed",
        "To add (1) Row 4 Gym",
        "Refused rows (1) Row 5 D · Lab",
        "extra columns: odd",
    ):
        assert said in text(preview)
    assert counts(finish(browser, preview)) == previewed(preview) == (1, 1, 1, 1)


def test_a_preview_of_part_of_a_file_says_so(browser, monkeypatch):
    monkeypatch.setattr(previewing, "ROWS_TRIED", 2)
    assert "the first 2 rows" in upload(browser, "name\na\nb\nc\n").text
    assert "the first 2 rows" not in upload(browser, "name\na\nb\n").text


@pytest.mark.both_databases
def test_an_absent_column_blanks_nothing(load):
    load(
        "reference,name,district,latitude,longitude,storeys,damage_state,phone,record_of\n"
        "A,Hall,5701,19.91,99.83,2,collapsed,053,campus\n"
    )
    before = facts()
    assert counts(load("reference,storeys\nA,2\n")) == (0, 0, 1, 0)
    assert counts(load("reference,year_built,fax\nA,1990,054\n")) == (0, 1, 0, 0)
    assert facts() == before | {"year_built": 1990}
    building = Building.objects.get()
    assert (building.risk_level, building.whole_campus) == ("high", True)
    assert building.survey.latest_revision().extra_columns == {"phone": "053", "fax": "054"}


def test_an_empty_cell_makes_a_fact_unknown_but_never_lifts_damage(load):
    load("reference,storeys,damage_state\nA,2,severe\n")
    load("reference,storeys,damage_state\nA,,\n")
    assert facts() == {"reference": "A", "damage_state": "severe"}
    load("reference,damage_state\nA,none\n")
    assert facts()["damage_state"] == "none"


def test_a_row_that_contradicts_what_stays_is_refused(load):
    load("reference,district\nA,5701\n")
    assert counts(load("reference,province\nA,50\nB,50\n")) == (1, 0, 0, 1)
    assert facts()["province"] == "57"


def test_namesakes_are_recognised_from_fewer_columns(load):
    load("name,district,storeys,year_built\nWat,5701,1,1980\nWat,5701,2,1990\n")
    assert counts(load("name,district,storeys\nWat,5701,2\nWat,5701,1\n")) == (0, 0, 2, 0)


def test_the_command_remembers_columns_but_no_value_for_all_rows(db, tmp_path):
    (path := tmp_path / "list.csv").write_text("ป้าย,district\nWat,5701\n")
    streams = {"stdout": io.StringIO(), "stderr": io.StringIO()}
    call_command("import_inventory", path, "--map=ป้าย=name", "--set=use=school", **streams)
    path.write_text("ป้าย,district\nWat,5701\nBan,5701\n")
    call_command("import_inventory", path, **streams)
    assert sorted(Building.objects.values_list("name", "use")) == [("Ban", ""), ("Wat", "school")]


@pytest.mark.parametrize(
    ("first", "second", "buildings"),
    [
        (hall(), hall("hospital", "19.96,99.85"), 2),
        (hall(), hall("school", "19.96,99.85"), 2),
        (hall(address="หมู่ 3"), hall("hospital", "19.96,99.85", "หมู่ 3"), 2),
        (hall(), hall("hospital", "19.912,99.83"), 2),
        (hall(position=","), hall("hospital", ","), 2),
        (hall(), hall("hospital"), 1),
        (hall(), hall("school", "19.912,99.83"), 1),
        (hall(position=","), hall(), 1),
        (hall(position="9.91,99.83"), hall(), 1),
    ],
)
def test_a_namesake_elsewhere_or_of_another_use_is_another_building(load, first, second, buildings):
    load(first)
    assert counts(load(second)) == (buildings - 1, 2 - buildings, 0, 0)
    assert counts(load(second)) == (0, 0, 1, 0)


def test_every_position_far_from_its_district_is_named(browser):
    rows = [f"School {n},5501,8.758,100.77" for n in range(12)] + [
        "Near,5701,19.91,99.83",
        "Far,5701,13.75,100.5",
    ]
    preview = upload(browser, "name,district,latitude,longitude\n" + "\n".join(rows))
    doubtful = preview.context["preview"].listings[0]
    assert [number for number, _, _ in doubtful.rows] == [*range(2, 14), 15]
    assert " km " in doubtful.rows[-1][2][0]
    assert "check (13): rows 2, 3" in browser.get(finish(browser, preview).get_absolute_url()).text


def test_any_of_the_most_columns_can_be_mapped_and_more_are_refused(browser):
    def wide(count):
        return f"name,{','.join(f'zz{n}' for n in range(1, count))}\nHall{',7' * (count - 1)}\n"

    preview = upload(browser, wide(MAX_COLUMNS))
    assert len(preview.content) < 1_500_000
    last = list(preview.context["form"].other_columns)[-1]
    finish(browser, choose(browser, preview, other_column=last, other_key="storeys"))
    assert Building.objects.get().storeys == 7
    assert "more than 2,000 columns" in upload(browser, wide(MAX_COLUMNS + 1)).text


def test_many_files_at_once_are_read_up_to_a_stated_limit(client_of, engineer):
    def send(count):
        files = [SimpleUploadedFile(f"{n}.txt", b"x") for n in range(count)]
        client = client_of(engineer)
        client.handler.enforce_csrf_checks, client.cookies[settings.CSRF_COOKIE_NAME] = True, "a" * 32
        return client.post("/motions/", {"csrfmiddlewaretoken": "a" * 32, "name": "Many", "files": files})

    assert "100.txt" in send(101).text
    too_many = send(401)
    assert too_many.status_code == 413 and "at most 400 files" in too_many.text


def test_a_reference_that_was_stored_with_a_zero_width_space_is_not_doubled(load):
    load("reference,storeys\nA1,2\n")
    Building.objects.update(reference="A\u200b1")
    assert counts(load("reference,storeys\nA\u200b1,2\n")) == (0, 1, 0, 0)
    assert Building.objects.get().reference == "A1"
