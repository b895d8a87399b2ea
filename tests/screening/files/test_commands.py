import csv
import io
import json

import pytest
from django.core.management import CommandError, call_command

from screening.buildings.models import Building, Revision
from screening.exchange.sample_province import SAMPLES
from tests.cast import SHARED, make_building

SCHOOLS = SHARED / "data/inventories/chiang_rai_schools.csv"
needs_schools = pytest.mark.skipif(not SCHOOLS.exists(), reason="the real school list is not here")


def command(*arguments):
    out, err = io.StringIO(), io.StringIO()
    call_command(*map(str, arguments), stdout=out, stderr=err)
    return out.getvalue(), err.getvalue()


@pytest.fixture
def inventory(tmp_path):
    def written(text):
        path = tmp_path / "inventory.csv"
        path.write_text(text, encoding="utf-8")
        return path

    return written


def test_score_gives_a_result_per_row_with_no_database():
    results = json.loads(command("score", SAMPLES, "--format", "json")[0])
    assert [result["reference"] for result in results][:2] == ["School01", "School02"]
    assert {method["status"] for result in results for method in result["methods"].values()} == {"scored"}


def test_score_names_a_refused_row_and_scores_the_rest(inventory):
    out, err = command("score", inventory("reference,storeys\nA,many\nB,2\nB,3\n"), "--format", "json")
    assert [list(result.get("errors", [])) for result in json.loads(out)] == [["storeys"], [], ["reference"]]
    assert "Row 2: storeys" in err


def test_scores_as_csv_keep_a_name_from_becoming_a_formula(inventory):
    (row,) = csv.DictReader(io.StringIO(command("score", inventory("name\n=2+3\n"), "--format", "csv")[0]))
    assert (row["name"], row["risk"]) == ("'=2+3", "unknown")


def test_score_takes_a_mapping_and_says_what_it_did(inventory):
    path = inventory("Tag;ชื่อ;tel\n7;หอประชุม;053\n")
    out, err = command("score", path, "--format", "json", "--map", "Tag=reference", "--set", "district=แม่สาย")
    (result,) = json.loads(out)
    assert (result["reference"], result["name"]) == ("7", "หอประชุม")
    assert result["site"]["sds"] > 0
    assert "extra columns: tel" in err


def test_the_table_marks_provisional_scores():
    assert "*" in command("score", SAMPLES)[0].splitlines()[1]


def test_a_file_without_a_header_is_refused(inventory):
    with pytest.raises(CommandError, match="header"):
        command("score", inventory("1,2\n3,4\n"))


def test_an_import_never_overrides_a_field_survey(organisation):
    make_building(organisation, reference="School01", storeys=5)
    command("import_inventory", SAMPLES)
    assert Building.objects.count() == 7
    assert Building.objects.get(reference="School01").storeys == 5


@needs_schools
def test_every_real_school_gets_its_hazard_and_names_what_is_missing(db):
    command("import_inventory", SCHOOLS)
    assert "714 unchanged" in command("import_inventory", SCHOOLS)[0]
    assert Building.objects.count() == Revision.objects.count() == 714
    for building in Building.objects.select_related("result"):
        result = building.result.screened
        assert building.district.startswith("57")
        assert result["site"]["sds"] > 0
        assert "building_type" in result["methods"]["fema"]["missing"]
        assert building.risk_level == "unknown"
