import csv
import io
import uuid

import pytest
from django.core.management import CommandError, call_command

from screening.buildings.models import Building, Revision
from screening.buildings.summaries import refresh_building
from screening.exchange.models import Import
from screening.exchange.sample_province import SAMPLES
from tests.screening.exchange.imports.stored import counts, seen_by, storeys, visit

pytestmark = pytest.mark.both_databases


def listed(*rows, more=""):
    return f"province,district,name,storeys{more}\n" + "".join(f"57,5701,{row}\n" for row in rows)


def test_bulk_writes_leave_what_one_survey_at_a_time_would(load, officer, outsider):
    text = SAMPLES.read_text()
    assert counts(load(text)) == (7, 0, 0, 0)
    assert counts(load(text, into=outsider.organisation)) == (7, 0, 0, 0)
    assert counts(load(text.replace(",1990,", ",2015,", 2))) == (0, 2, 5, 0)
    before = seen_by(officer)
    for building in Building.objects.all():
        refresh_building(building)
    assert seen_by(officer) == before
    assert Building.objects.count() == 14
    changed = Building.objects.visible_to(officer).get(reference="School01")
    assert [each.facts["year_built"] for each in changed.survey.revisions.order_by("number")] == [1990, 2015]
    assert changed.people > 0


def test_namesakes_are_kept_apart_in_any_order_and_doubt_is_reported(load):
    first = load(listed("Wat,1", "Wat,2", "Wat,2", "Ban,1"))
    assert counts(first) == (4, 0, 0, 0)
    assert first.notes[-1]["rows"] == [2, 3, 4]
    assert counts(load(listed("Wat,2", "Ban,1", "Wat,1", "Wat,2"))) == (0, 0, 4, 0)
    assert counts(load(listed("Wat,5", "Wat,2", "Wat,2", " BAN ,3"))) == (0, 2, 2, 0)
    doubtful = load(listed("Wat,7", "Wat,8", "Wat,2", "Ban,3"))
    assert counts(doubtful) == (0, 1, 1, 2)
    assert Building.objects.get(storeys=5).reference in doubtful.rejected.read().decode()
    assert sorted(Building.objects.values_list("storeys", flat=True)) == [2, 2, 3, 5]


def test_campus_and_address_tell_namesakes_apart(load):
    more = ",campus,address"
    load(listed("Hall,1,North,", "Hall,1,South,", "Shop,1,,1 Road", "Shop,1,,2 Road", more=more))
    again = load(listed("Hall,3,South,", "Hall,4,East,", "Shop,6,,2 Road", "Shop,5,,1 Road", more=more))
    assert counts(again) == (1, 3, 0, 0)
    assert list(Building.objects.order_by("pk").values_list("storeys", flat=True)) == [1, 3, 5, 6, 4]


def test_a_list_that_gains_references_gives_them_to_its_records(load, officer):
    load(listed("Wat,1", "Ban,2"))
    with_references = listed("Wat,1,A", "Ban,2,B", "Ban,3,C", more=",reference")
    assert counts(load(with_references)) == (1, 2, 0, 0)
    assert counts(load(with_references)) == (0, 0, 3, 0)
    assert storeys(officer) == {"A": 1, "B": 2, "C": 3}


def test_a_corrected_row_comes_back_without_replacing_its_namesake(load):
    first = load(listed("Wat,1", "Wat,many", "=Ban,lots"))
    text = first.rejected.read().decode()
    rows = list(csv.DictReader(io.StringIO(text.removeprefix("\ufeff"))))
    assert [(row["result_row"], row["name"]) for row in rows] == [("3", "Wat"), ("4", "'=Ban")]
    assert rows[0]["result_reason"].startswith("storeys")
    assert counts(load(text.replace(",many", ",2").replace(",lots", ",3"))) == (2, 0, 0, 0)
    assert sorted(Building.objects.values_list("name", "storeys")) == [("=Ban", 3), ("Wat", 1), ("Wat", 2)]


def test_a_field_survey_stands_and_its_old_name_still_matches(load, surveyor):
    load(listed("Wat,1"))
    visit(surveyor, Building.objects.get().uid, name="Renamed", storeys=4)
    assert counts(load(listed("Wat,1"))) == (0, 0, 1, 0)
    assert counts(load(listed("Wat,9"))) == (0, 1, 0, 0)
    assert list(Building.objects.values_list("name", "storeys", "source")) == [("Renamed", 4, "field")]


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
def test_our_own_export_imports_back_unchanged(load, surveyor, tmp_path, suffix):
    load(listed("Wat,1,x,", "Wat,1,,campus", "Ban,2.5,y,", more=",remark_of_office,record_of"))
    visit(surveyor, Building.objects.get(name="Ban").uid, campus="North")
    visit(surveyor, uuid.uuid4(), name="Found on site")
    visit(surveyor, uuid.uuid4(), outcome="refused", name="Locked")
    out = io.StringIO()
    call_command("export_inventory", tmp_path / f"out.{suffix}", stdout=io.StringIO())
    call_command("import_inventory", tmp_path / f"out.{suffix}", stdout=out, stderr=io.StringIO())
    assert "0 added, 0 updated, 5 unchanged, 0 refused" in out.getvalue()


def test_the_command_rehearses_maps_and_undoes(db, tmp_path):
    path, rejected = tmp_path / "list.csv", tmp_path / "rejected.csv"
    path.write_text("name,zzz\nWat,2\nBan,many\n")

    def command(*arguments):
        out = io.StringIO()
        call_command(*arguments, stdout=out, stderr=out)
        return out.getvalue()

    importing = ("import_inventory", path, "--map=zzz=storeys", "--set=use=school", "--set=record_of=campus")
    said = command(*importing, "--dry-run", f"--rejected={rejected}")
    assert "1 added, 0 updated, 0 unchanged, 1 refused" in said
    assert "Row 3: storeys" in said
    assert "Ban,many" in rejected.read_text()
    assert Import.objects.count() == Revision.objects.count() == 0

    assert str(command(*importing)).count(uid := str(Import.objects.get().uid)) == 1
    stored = Building.objects.values_list("storeys", "use", "whole_campus", "campus__name").get()
    assert stored == (2, "school", True, "Wat")
    assert "1 removed" in command("undo_import", uid)

    path.write_text("name,storeys\nBan,many\n")
    with pytest.raises(CommandError, match="no row"):
        command("import_inventory", path)
