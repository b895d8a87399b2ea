import pytest
from openpyxl import Workbook

from codes.editions import BUILT_IN, LAYOUTS
from codes.errors import Refused
from screening.buildings.tables.files import read_table, write_table

HEADER = "region,building_type,item,value"
PLAN = ("high", "C3", "plan")


@pytest.fixture
def read(tmp_path):
    def values(content, table="dpt", official=False):
        path = tmp_path / "table"
        if content is not None:
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        cells = read_table(path, "table", BUILT_IN, table, official).cells
        return {key: cell.value for key, cell in cells.items()}

    return values


@pytest.mark.parametrize(
    "content",
    [
        "ตาราง ยผ.\r\n\r\nRegion;Building type;Item;Value\r\nHIGH; c3 ;Plan;-๐,๕๐\r\n".encode("cp874"),
        "value\titem\tregion\tbuilding_type\tnote\n\u20130.500\tplan\thigh\tC3\tp. 12".encode("utf-16"),
        f"{HEADER}\nhigh,C3,basic,1.9\n{HEADER}\nhigh,C3,plan,(0.5)",
        f"{HEADER}\nhigh,C3,plan,-5E-01",
    ],
)
def test_a_table_is_read_as_offices_save_it(read, content):
    assert read(content) == {PLAN: -0.5}


def test_a_workbook_is_read_past_its_cover_and_its_binary_fractions(read, tmp_path):
    book = Workbook()
    book.active.append(["Cover"])
    sheet = book.create_sheet("DPT")
    sheet.append(HEADER.split(","))
    sheet.append([*PLAN, -0.30000000000001])
    book.save(tmp_path / "table")
    assert read(None) == {PLAN: -0.3}


@pytest.mark.parametrize("table", LAYOUTS)
def test_a_download_sent_back_untouched_does_not_become_official(read, tmp_path, table):
    with (tmp_path / "table").open("wb") as out:
        write_table(out, BUILT_IN, table)
    with pytest.raises(Refused, match="changes no cell"):
        read(None, table, official=True)


def test_an_official_table_supplies_unchanged_values_and_empty_cells(read):
    cells = read(f"{HEADER}\nhigh,C3,basic,1.9\nhigh,C3,plan,N/A", official=True)
    assert cells == {("high", "C3", "basic"): 1.9, PLAN: None}


@pytest.mark.parametrize(
    ("content", "why"),
    [
        (f"{HEADER}\nhigh,C3,plan,", "Row 2: .* has no value"),
        (f"{HEADER}\nhigh,C3,plan,0.5", "Row 2: .* penalty"),
        (f"{HEADER}\nhigh,C3,basic,1 9", "must be a number"),
        (f"{HEADER}\nhigh,C3,basic,1,9", "more cells"),
        (f"{HEADER},provenance\nhigh,C3,basic,1,9", "more cells"),
        (f"{HEADER}\nhigh,C3,basic,2\nHigh,C3,basic,3", "Row 3: .* twice"),
        (f"{HEADER},value\nhigh,C3,basic,2,3", "value twice"),
        (f"{HEADER}\nhigh,C9,basic,2", "no cell"),
        ("id,high_score\nstr_1,4", "header lacks"),
    ],
)
def test_a_doubtful_file_is_refused_with_the_reason(read, content, why):
    with pytest.raises(Refused, match=why):
        read(content)
