import json
import tracemalloc
import zipfile
from datetime import date

import pytest

from codes.errors import Refused
from screening.files import limits
from screening.files.reading import open_inventory
from tests.screening.files.files import Read, write_workbook

SHEET = "xl/worksheets/sheet1.xml"


def collection(*features, **members):
    features = [{"type": "Feature", "properties": each, "geometry": shape} for each, shape in features]
    return json.dumps({"type": "FeatureCollection", "features": features, **members}, ensure_ascii=False)


def with_sheet(tmp_path, pieces):
    plain, path = write_workbook(tmp_path / "plain.xlsx", [["name"]]), tmp_path / "changed.xlsx"
    with zipfile.ZipFile(plain) as old, zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as new:
        for name in set(old.namelist()) - {SHEET}:
            new.writestr(name, old.read(name))
        new.writestr(SHEET, b"".join(pieces))
    return path


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp874"])
@pytest.mark.parametrize("separator", ",;\t|")
def test_every_encoding_and_separator_gives_the_same_text(read, encoding, separator):
    text = "ชื่ออาคาร,storeys\r\nเชียงราย,2\r\n".replace(",", separator)
    assert read(text, encoding).facts == [{"name": "เชียงราย", "storeys": 2}]


def test_the_encoding_is_judged_on_the_whole_file(read):
    assert read("name\n" + f"{'a' * 400}\n" * 700 + "เชียงราย\n", "cp874").facts[-1] == {"name": "เชียงราย"}


def test_damage_at_the_end_of_a_large_file_is_refused(read):
    with pytest.raises(Refused, match="Line 500002 is not utf-8"):
        read(("name\n" + "เชียงราย\n" * 500_000).encode() + "พาน\n".encode("cp874"))


def test_a_rare_encoding_is_read_when_named(read):
    assert read("name\nCafé\n", "cp1252", encoding="cp1252").facts == [{"name": "Café"}]
    text = "ชื่ออาคาร,storeys\r\nเชียงราย,2\r\n"
    for unmarked in ("utf-16-be", "utf-16-le"):
        assert read(text, unmarked, encoding="utf-16").facts == [{"name": "เชียงราย", "storeys": 2}]
        with pytest.raises(Refused, match="not a CSV"):
            read(text, unmarked)


def test_an_error_or_an_uncalculated_formula_is_not_read_as_unknown(tmp_path):
    def row(*cells):
        return b"<row>%b</row>" % b"".join(cells)

    name, storeys = (b'<c t="str"><v>%b</v></c>' % text for text in (b"name", b"storeys"))
    rows = [row(name, storeys)]
    for cell in (b'<c t="e"><v>#REF!</v></c>', b"<c><f>1+2</f></c>"):
        rows.append(row(b'<c t="str"><v>Hall</v></c>', cell))
    result = Read(with_sheet(tmp_path, [b"<w>", *rows, b"</w>"]))
    assert len(result.errors) == 2


@pytest.mark.parametrize(
    ("content", "why"),
    [
        (b"", "empty"),
        ("name\nเชียงราย\n".encode() + "พาน\n".encode("cp874"), "Line 3 is not utf-8"),
        ('name,storeys\nA,1\n"B,2\nC,3\n', "Row 3 has a quotation mark"),
        (b"\xd0\xcf\x11\xe0", "has a password"),
        (b"PK\x03\x04cut short", "damaged"),
        (collection(({"name": "A"}, None))[:-3], "not valid GeoJSON"),
        (collection(({}, None), crs={"type": "name", "properties": {"name": "EPSG:32647"}}), "EPSG:32647"),
        ("[{}," + "[" * 100_000, "no GeoJSON features"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_an_unreadable_file_names_the_cause(read, content, why):
    with pytest.raises(Refused, match=why):
        read(content)


def test_excel_residue_keeps_zeros_and_skips_blanks(tmp_path):
    def finish(book, sheet):
        sheet.write(2, 0, 72, book.add_format({"num_format": "0000"}))
        dated = book.add_format({"num_format": "dd/mm/yyyy"})
        sheet.write_datetime(1, 1, date(2567, 3, 28), dated)
        sheet.write(2, 1, 1997, dated)
        for row in range(3, 503):
            sheet.write_blank(row, 0, None, dated)

    rows = [["reference", "built", "notes", "torsion"], ["0071", None, "a\x0bb _x000B_", True]]
    result = Read(write_workbook(tmp_path / "list.xlsx", rows, finish))
    assert result.facts == [
        {"reference": "0071", "year_built": 2024, "notes": "a\x0bb _x000B_", "torsion": True},
        {"reference": "0072", "year_built": 1997},
    ]
    assert not result.errors


def test_merged_cells_and_a_two_row_header(tmp_path):
    def finish(book, sheet):
        for cells, text in [
            ("A1:D1", "รายการ"),
            ("A2:A3", "อำเภอ"),
            ("B2:B3", "ชื่อ"),
            ("C2:D2", "พิกัด"),
            ("A4:A5", "พาน"),
        ]:
            sheet.merge_range(cells, text)

    rows = [[], [], [None, None, "ละติจูด", "ลองจิจูด"], [None, "ก", 19.555, 99.741], [None, "ข"], [None, "ค"]]
    result = Read(write_workbook(tmp_path / "list.xlsx", rows, finish))
    assert result.column("district") == ["5705", "5705", None]
    assert result.column("latitude") == [19.555, None, None]


def test_the_sheet_with_the_list_is_read_and_the_others_are_named(tmp_path):
    def finish(book, sheet):
        for name in ("North", "South"):
            book.add_worksheet(name).write_column(0, 0, ["name", name])

    path = write_workbook(tmp_path / "list.xlsx", [["Annual report"]], finish)
    assert Read(path).column("name") == ["North"]
    assert "Not read: List, South" in Read(path).notes
    assert Read(path, sheet="South").column("name") == ["South"]


def test_geojson_gives_positions_and_properties_that_only_some_features_have(read):
    square = [[[99.0, 19.0], [99.2, 19.0], [99.2, 19.2], [99.0, 19.2], [99.0, 19.0]]]
    result = read(
        collection(
            ({"ชื่อ": "ก"}, {"type": "Point", "coordinates": [99.83, 19.91, 400]}),
            ({"ชื่อ": "ข", "level2": []}, {"type": "Polygon", "coordinates": square}),
            ({"ชื่อ": "ค", "torsion": False}, None),
        )
    )
    assert result.facts == [
        {"name": "ก", "latitude": 19.91, "longitude": 99.83},
        {"name": "ข", "latitude": 19.1, "longitude": 99.1, "level2": []},
        {"name": "ค", "torsion": False},
    ]


def test_a_file_past_a_limit_is_refused_on_opening(tmp_path, monkeypatch):
    def refusal(path):
        with pytest.raises(Refused) as caught, open_inventory(path):
            pass
        return str(caught.value)

    path = tmp_path / "list"
    with path.open("wb") as file:
        file.truncate(limits.MAX_BYTES + 1)
    assert "200 MB" in refusal(path)
    path.write_text("name\n" + "," * 5_000_000)
    assert "One row" in refusal(path)
    assert "One row" in refusal(with_sheet(tmp_path, [b"<w><row><c><v>", b"1" * 5_000_000]))
    assert "damaged" in refusal(with_sheet(tmp_path, [b'<!DOCTYPE w [<!ENTITY a "a">]><w/>']))

    monkeypatch.setattr(limits, "MAX_ROWS", 100)
    monkeypatch.setattr(limits, "MAX_BYTES", limits.MEGABYTE)
    for content in ("name\n" + "A\n" * 101, collection(*[({"name": "A"}, None)] * 101)):
        path.write_text(content)
        assert "100 rows" in refusal(path)
    assert "100 rows" in refusal(write_workbook(path, [["name"], *[["A"]] * 101]))
    path.write_text("name\n" + "A\n\n" * 100)
    assert len(Read(path).rows) == 100
    assert "unpacks" in refusal(with_sheet(tmp_path, [b" " * 2_000_000]))


def test_memory_does_not_grow_with_rows(tmp_path):
    def held_at_the_last_row(count):
        path = tmp_path / "list.csv"
        path.write_text("reference\n" + "".join(f"B{index}\n" for index in range(count)))
        with open_inventory(path) as inventory:
            tracemalloc.start()
            try:
                return max(tracemalloc.get_traced_memory()[0] for _ in inventory.rows())
            finally:
                tracemalloc.stop()

    assert held_at_the_last_row(8_000) < held_at_the_last_row(1_000) + 100_000
