import csv
import io

import openpyxl
import pytest

from codes.facts import FACTS, read_facts
from screening.files.kobo.xlsform import write_xlsform
from screening.files.reading import open_inventory


@pytest.fixture(scope="session")
def xlsform():
    out = io.BytesIO()
    write_xlsform(out)
    return out.getvalue()


@pytest.fixture(scope="session")
def form(xlsform):
    """Each sheet of the XLSForm as a list of lines."""
    sheets = {sheet.title: list(sheet.values) for sheet in openpyxl.load_workbook(io.BytesIO(xlsform))}
    return {name: [dict(zip(rows[0], row, strict=True)) for row in rows[1:]] for name, rows in sheets.items()}


@pytest.fixture(scope="session")
def everything():
    """A building with every fact but the basin zone, which cannot go with Ss."""
    facts = {}
    for number, (key, fact) in enumerate(FACTS.items()):
        if fact.kind == "choice":
            facts[key] = fact.choices[number % len(fact.choices)].value
        else:
            facts[key] = {"text": f"ก {key}", "boolean": number % 2 == 0}.get(fact.kind, fact.minimum)
    facts |= {
        "reference": "007",
        "province": "14",
        "district": "1413",
        "year_built": 1997,
        "damage_date": "2014-05-05",
        "basin_zone": None,
    }
    facts |= {"latitude": 14.325, "longitude": 100.305, "ss": 1.125, "s1": 0.25, "building_type": "C3"}
    facts |= {"upper_floor_area_m2": 900, "column_area_m2": 2.125, "level2": ["torsion", "split_level"]}
    return read_facts(facts).facts


@pytest.fixture
def read(tmp_path):
    """Saves a table, and gives the rows and the inventory that the reader makes of it."""

    def read_table(table, kind=","):
        path = tmp_path / ("export.xlsx" if kind == "xlsx" else "export.csv")
        if kind == "xlsx":
            book = openpyxl.Workbook()
            for row in table:
                book.active.append([cell if cell != "" else None for cell in row])
            book.save(path)
        else:
            with path.open("w", encoding="utf-8", newline="") as file:
                quoting = csv.QUOTE_ALL if kind == ";" else csv.QUOTE_MINIMAL
                csv.writer(file, delimiter=kind, quoting=quoting).writerows(table)
        with open_inventory(path) as inventory:
            return list(inventory.rows()), inventory

    return read_table
