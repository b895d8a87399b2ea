import csv
import io

import openpyxl
import pytest

from codes.facts import FACTS, display_value, parse_cell
from codes.thailand.places import DISTRICTS, PROVINCES
from screening.files.kobo.xlsform import district_label
from screening.files.reading import open_inventory
from screening.files.template import write_template


def template(language, format):
    out = io.BytesIO()
    write_template(out, language, format)
    return out


def typed(key, facts, language):
    value = facts.get(key)
    if key == "province":
        return PROVINCES[value].name(language)
    if key == "district":
        return district_label(DISTRICTS[value], language)
    if value is not None and FACTS[key].kind in ("boolean", "choice", "choices"):
        return display_value(key, value, language)
    return value


@pytest.mark.parametrize("language", ["th", "en"])
def test_the_workbook_imports_back_once_filled_from_its_lists(language, everything, tmp_path):
    path = tmp_path / "filled.xlsx"
    path.write_bytes(template(language, "xlsx").getvalue())
    with open_inventory(path) as blank:
        assert list(blank.rows()) == []
        keys = [column.key for column in blank.columns]
    assert sorted(keys) == sorted([*FACTS, "record_of"])

    book = openpyxl.load_workbook(path)
    sheet, lists = book.worksheets[0], {}
    rules = {keys[rule.sqref.sorted()[0].min_col - 1]: rule for rule in sheet.data_validations.dataValidation}
    assert list(rules) == keys
    for key, rule in rules.items():
        if rule.type == "list" and key != "district":
            lists[key] = [cell.value for [cell] in book["lists"][rule.formula1.partition("!")[2]]]
    for key, fact in FACTS.items():
        if fact.kind in ("choice", "boolean"):
            expected = [choice.value for choice in fact.choices] or [True, False]
            assert [parse_cell(key, label) for label in lists[key]] == expected
    chiang_rai, trat = (lists["province"].index(PROVINCES[code].name(language)) for code in ("57", "23"))
    assert chiang_rai < trat
    assert f"MATCH(${sheet.cell(2, keys.index('province') + 1).coordinate}," in rules["district"].formula1

    for column, key in enumerate(keys, 1):
        if key == "record_of":
            sheet.cell(2, column).value, sheet.cell(3, column).value = lists[key]
        else:
            sheet.cell(2, column).value = typed(key, everything, language)
    sheet.cell(3, keys.index("name") + 1).value = "โรงเรียน"
    book.active = 1
    book.save(path)
    with open_inventory(path) as filled:
        full, bare = filled.rows()
    assert (full.refusal, full.extra_columns, full.whole_campus) == (None, {}, False)
    assert full.reading.facts == everything
    assert (bare.reading.facts, bare.whole_campus) == ({"name": "โรงเรียน"}, True)


@pytest.mark.parametrize("language", ["th", "en"])
def test_the_csv_has_a_bom_and_imports_back(language, everything, read, tmp_path):
    data = template(language, "csv").getvalue()
    assert data.startswith(b"\xef\xbb\xbf")
    [headers] = csv.reader(io.StringIO(data.decode("utf-8-sig")))
    path = tmp_path / "blank.csv"
    path.write_bytes(data)
    with open_inventory(path) as blank:
        cells = [typed(column.key, everything, language) for column in blank.columns]
    [row], _ = read([headers, cells])
    assert row.reading.facts == everything
