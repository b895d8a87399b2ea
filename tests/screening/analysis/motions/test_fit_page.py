import csv
import io

import pytest

from codes.fragility.fit import fragility_fit
from screening.analysis.motions.fitting import why_no_curve
from screening.analysis.motions.forms import CountsForm
from screening.analysis.motions.pasting import read_counts

STRIPES = [{"im": 0.5, "counts": [15, 5, 0]}, {"im": 1.5, "counts": [4, 16, 0]}]


@pytest.mark.parametrize(
    "text",
    [
        "0.5\t15\t5\t0\r\n1.5\t4\t16\t0\t\r\n",
        "\ufeffSchool run 3\n\nSa (g), DS0, DS1, DS2\n0.5, 15, 5, 0\n,,,\n1.5,4,16,0",
        "IM 0 1 2\n  0.5   15  5 0\n  1.5e0\u00a04 16.0 0",
        "ความรุนแรง\tไม่เสียหาย\tน้อย\tมาก\n๐.๕\t๑๕\t๕\t๐\n๑.๕\t๔\t๑๖\t๐",
        "0,5;15;5;0\n1,5;4;16;0",
        "0,5 15 5 0\n1,5 4 16 0",
        '"0,5","15","5","0"\n"1,5","4","16","0"',
    ],
)
def test_counts_read_alike_however_they_were_pasted(text):
    pasted = read_counts(text)
    assert (pasted.stripes, pasted.problems) == (STRIPES, [])


@pytest.mark.parametrize(
    ("text", "starts"),
    [
        ("O.5 15 5\n1 4 16", ["Row 1: “O.5” in column 1"]),
        ("im a b\n\n1\t\t5\n2 nan 3\n3 1 1", ["Row 3: Column 2 is empty", "Row 4: “nan”"]),
        ("im a b\n1 5 5\n2 5\n3 1.5 2\n4 0 0", ["Row 3: Counts", "Row 4: Counts", "Row 5: Counts"]),
        ("1 5 5\n\n0 5 5\n2 -1 5", ["Row 3: Intensity", "Row 4: Counts"]),
        ("1,250\t5\t5", ["Row 1: “1,250” in column 1 could be read two ways"]),
        ("im DS0 DS1 Total\n1 5 5 10", ["Row 1: The column “Total”"]),
        ("1 5 5\nim a b\n2 1 9", ["Row 2: “im”"]),
        ("about 0.5,15,5\n1,4,16", ["Row 1: “about”"]),
        ("just words", ["No row"]),
    ],
)
def test_a_fault_is_reported_at_the_row_where_it_was_pasted(text, starts):
    errors = CountsForm({"counts": text, "method": "ordered"}).errors["counts"]
    assert [error[: len(start)] for error, start in zip(errors, starts, strict=True)] == starts


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("1 5 0\n2 5 0", "No record"),
        ("1 0 5\n2 0 5", "Every record"),
        ("1 3 2", "One intensity"),
        ("1 5 0\n2 3 2\n3 0 5", "no overlap"),
        ("1 1 4\n2 4 1", "does not rise"),
    ],
)
def test_a_state_with_no_curve_has_its_own_reason(text, words):
    stripes = read_counts(text).stripes
    assert not fragility_fit({"stripes": stripes})["curves"][0]["identifiable"]
    assert words in why_no_curve(stripes, 1)


def test_the_page_and_its_csv_give_the_fit(engineer, officer, client_of):
    client, sent = client_of(engineer), {"counts": "<i>\n0.5 15 5 0\n2 5 15 0", "method": "independent"}
    page = client.post("/motions/fit/", sent).text
    assert "<polygon" in page and "No record reaches" in page and "<i>" not in page
    assert "different numbers" not in page
    assert "different numbers" in client.post("/motions/fit/", sent | {"counts": "1 9 1\n2 1 5"}).text
    text = client.post("/motions/fit/", sent | {"csv": ""}).getvalue().decode("utf-8-sig")
    first, second = csv.DictReader(io.StringIO(text))
    # A quarter at half and three quarters at twice: the median is 1, and beta is ln 2 over the quartile.
    assert (float(first["median"]), float(first["beta"])) == pytest.approx((1, 0.693147 / 0.674490), rel=1e-4)
    assert (second["identifiable"], second["median"], second["reason"][:9]) == ("false", "", "No record")
    assert client_of(officer).post("/motions/fit/", sent).status_code == 403
