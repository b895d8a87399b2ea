import pytest

from codes.bridges.coverage import coverage
from codes.bridges.groups import design_period, region
from codes.wording import localise

BANGKOK, CHIANG_RAI, KHON_KAEN, SUKHOTHAI = "10", "57", "40", "64"


@pytest.mark.parametrize(
    ("province", "year", "span", "then", "today"),
    [
        (BANGKOK, 2010, 10, "yes", "yes"),
        (BANGKOK, 2010, 9.9, "no", "no"),
        (BANGKOK, 2007, 20, "unknown", "yes"),
        (BANGKOK, 2021, 20, "yes", "yes"),
        (BANGKOK, None, 20, "unknown", "yes"),
        (BANGKOK, 2010, None, "unknown", "unknown"),
        (CHIANG_RAI, 2000, 30, "no", "yes"),
        (CHIANG_RAI, 2010, 7, "no", "unknown"),
        (CHIANG_RAI, 2023, 4, "no", "no"),
        (SUKHOTHAI, 2015, 30, "no", "yes"),
        (KHON_KAEN, None, None, "no", "no"),
    ],
)
def test_coverage_then_and_today(province, year, span, then, today):
    result = coverage(province, year, span)
    assert (result["had_to_be_designed"], result["would_have_to_be_today"]) == (then, today)


def test_each_edition_gives_its_clause_and_how_far_it_is_trusted():
    result = localise(coverage(CHIANG_RAI, 2010, 20), "en")
    assert result["2550"]["clause"] == "B.E. 2550, clause 3(2)(ซ)"
    assert [result[each]["provenance"] for each in ("2540", "2550", "2564")] == [
        "recalled",
        "source",
        "recalled",
    ]


def test_without_a_province_there_is_no_answer():
    assert coverage(None, 2010, 20) is None


def test_the_studys_groups():
    periods = [design_period(year) for year in (1998, 1999, 2016, 2017, None)]
    assert periods == ["to_1998", "1999_2016", "1999_2016", "from_2017", "unknown"]
    regions = [region(code) for code in ("12", CHIANG_RAI, "71", KHON_KAEN, "", None)]
    assert regions == ["bangkok", "north_west", "north_west", "other", "unknown", "unknown"]
