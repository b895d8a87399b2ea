import pytest

from codes.facts import FACTS, read_facts
from codes.result import Risk, Screened, schema_of
from codes.screen import SCHEMA, scoring_facts, screen, screen_many
from codes.wording import render
from tests.codes.generated import generated_facts

DESCRIPTION = {
    **dict.fromkeys(("reference", "name", "campus", "agency", "address", "subdistrict", "notes"), "ก"),
    "latitude": 13.7,
    "longitude": 100.5,
    "damage_event": "Mae Lao 2014",
    "damage_date": "2014-05-05",
}


def test_a_result_has_its_declared_keys_and_schema():
    result = screen({})
    assert result.keys() == Screened.__required_keys__
    assert result["risk"].keys() == Risk.__required_keys__
    assert (schema_of(result), schema_of({"risk": {}})) == (SCHEMA, 1)


def test_many_are_screened_as_each_is_alone():
    readings = [read_facts(facts) for facts in generated_facts(15, 400)]
    assert any(each.warnings for each in readings)
    assert screen_many(readings) == [screen(each.facts, warnings=each.warnings) for each in readings]


def test_facts_that_do_not_score_never_change_the_result():
    everything = dict.fromkeys(FACTS, ()) | {"district": "5709"}
    assert everything.keys() - scoring_facts(everything).keys() == DESCRIPTION.keys()
    for facts in generated_facts(14, 400):
        if "district" not in facts:  # then the position gives one, and so scores
            facts = facts | {"latitude": DESCRIPTION["latitude"], "longitude": DESCRIPTION["longitude"]}
        scoring = scoring_facts(facts)
        assert scoring_facts(facts | DESCRIPTION) == scoring
        assert screen(scoring | DESCRIPTION) == screen(scoring)
        assert screen(scoring)["risk"] == screen(facts)["risk"]


@pytest.mark.parametrize(
    "key",
    [
        "facts.vertical_understated.moderate",
        "facts.vertical_understated.severe",
        "facts.plan_understated",
        "facts.short_columns_unstated",
        "ncree.no_short_area",
        "next.reconcile",
    ],
)
def test_a_warning_stored_under_schema_1_still_reads(key):
    assert render({"$": key}, "th") != render({"$": key}, "en")
