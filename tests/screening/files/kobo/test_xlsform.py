import re

from defusedxml import ElementTree
from pyxform.xls2xform import convert

from codes.facts import FACTS
from codes.thailand.places import DISTRICTS, resolve_place


def test_pyxform_accepts_the_whole_questionnaire(xlsform):
    # `validate` is what would start Java.
    result = convert(xlsform, file_type=".xlsx", validate=False)
    assert result.warnings == []
    xform = ElementTree.fromstring(result.xform)
    binds = {bind.get("nodeset").rpartition("/")[2]: bind.attrib for bind in xform.iterfind(".//{*}bind")}
    assert FACTS.keys() - binds.keys() == {"latitude", "longitude"}
    assert (binds["position"]["type"], binds["photo_front"]["type"]) == ("geopoint", "binary")
    assert binds["storeys"]["constraint"] == ". >= 1 and . <= 200"
    assert "upper_floor_area_m2" in binds["column_area_m2"]["constraint"]
    assert {each.get("lang") for each in xform.iterfind(".//{*}translation")} == {"Thai (th)", "English (en)"}
    assert re.search(
        r"instance\('district'\)/root/item\[province = +/data/section_place/province", result.xform
    )


def test_no_answer_is_presumed_or_forced(form):
    assert not any(line.get("default") for line in form["survey"])
    assert [line["name"] for line in form["survey"] if line["required"]] == ["name", "s1"]


def test_every_district_label_names_its_district_within_the_province(form):
    districts = [line for line in form["choices"] if line["list_name"] == "district"]
    assert len(districts) == len(DISTRICTS)
    for line in districts:
        for column in ("label::Thai (th)", "label::English (en)"):
            assert resolve_place(line["province"], line[column])[1].code == line["name"]
