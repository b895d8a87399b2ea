import csv
import io

import pytest

from codes.editions import BUILT_IN, LAYOUTS
from codes.errors import Refused
from codes.wording import localise
from tests.codes.methods.buildings import result_of, screened

BASIC = "high,C3,basic,1.9,study"


def as_csv(table):
    rows = BUILT_IN.rows(table)
    text = io.StringIO()
    writer = csv.DictWriter(text, list(rows[0]))
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue()


def test_an_own_table_scores_without_touching_the_built_in_one():
    own = BUILT_IN.with_table(
        "dpt",
        "\ufeff" + as_csv("dpt").replace(BASIC, "high,C3,basic,2.45,source").replace("borrowed", "source"),
    )
    result = localise(result_of("dpt", own), "en")
    assert (result["score"], result["provisional"]) == (2.05, False)
    assert "own DPT table" in result["notes"][0]
    assert screened(own)["edition"] == own.name != BUILT_IN.name
    built_in = localise(result_of("dpt"), "en")
    assert built_in["score"] == 1.5
    assert "not the official" in built_in["notes"][0]


@pytest.mark.parametrize("table", LAYOUTS)
def test_a_table_reads_back_from_its_own_rows_in_any_order(table):
    header, *lines = as_csv(table).splitlines()
    edition = BUILT_IN.with_table(table, "\n".join([header, *reversed(lines)]))
    assert edition.rows(table) == BUILT_IN.rows(table)
    assert edition.name.split("-")[-1] == BUILT_IN.name.split("-")[-1]


@pytest.mark.parametrize(
    ("old", "new", "why"),
    [
        (BASIC, "", "1 cells are missing"),
        (BASIC, f"{BASIC}\n{BASIC}", "twice"),
        (BASIC, "high,C9,basic,1.9,study", "no cell"),
        (BASIC, "high,C3,basic,NaN,study", "must be a number"),
        (BASIC, "high,C3,basic,1.955,study", "two decimals"),
        (BASIC, "high,C3,basic,1,9,study", "more cells"),
        (BASIC, "high,C3,basic,,study", "needs a value"),
        (BASIC, "high,C3,basic,1.9", "provenance must be"),
        ("high,C3,plan,-1.1", "high,C3,plan,1.1", "penalty"),
        ("region,", "zone,", "header lacks: region"),
    ],
)
def test_a_faulty_table_is_refused_with_the_reason(old, new, why):
    with pytest.raises(Refused, match=why) as refusal:
        BUILT_IN.with_table("dpt", as_csv("dpt").replace(old, new))
    assert refusal.value.by_field("th")["dpt"]


def test_a_factor_of_zero_and_an_unknown_table_are_refused():
    with pytest.raises(Refused, match=r"Row 2: .* above 0"):
        BUILT_IN.with_table("nrc", as_csv("nrc").replace("zone_2,pre_1965,1.0", "zone_2,pre_1965,0"))
    with pytest.raises(Refused, match="no table"):
        BUILT_IN.with_table("other", "")
