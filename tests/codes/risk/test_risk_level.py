"""The level, and what the result says of itself."""

import pytest

from codes import risk
from codes.calculators import run
from codes.editions import BUILT_IN, read_cells
from codes.errors import Refused
from codes.facts import read_facts
from codes.fragility.simulate import build_model
from codes.screen import screen
from codes.thailand.hazard import site_for
from codes.wording import localise, render

SCHOOL = {"district": "Mae Lao", "building_type": "C3", "use": "school", "year_built": 1990, "storeys": 4}
SCHOOL |= {"soft_storey": False, "short_columns": False, "torsion": False}
QUIET = {"district": None, "ss": 0.05, "s1": 0.02, "soil": "B", "seismic_design": "post_benchmark"}
QUIET |= {"use": "office", "building_type": "S1"}
MEASURED = {"upper_floor_area_m2": 800, "column_area_m2": 2, "infill_solid_x_m2": 2, "infill_solid_y_m2": 4}


def facts_of(**changes):
    return read_facts(SCHOOL | changes).facts


def risk_of(**changes):
    return run("risk", SCHOOL | changes)


def test_the_level_tells_apart_schools_that_the_methods_rate_alike():
    worst = {"soft_storey": True, "short_columns": True}
    levels = [risk_of(district=name, **worst)["level"] for name in ("Mae Lao", "Mueang Khon Kaen")]
    assert levels == ["high", "medium"]


def test_a_high_chance_asks_for_an_engineer_even_where_no_method_does():
    weak = [{"period_s": 0.5, "median_g": 0.01}] * 4
    got = risk_of(**QUIET, curves=weak)
    assert (got["level"], got["detailed_evaluation"], got["curves"]) == ("high", False, weak)
    assert "detailed seismic evaluation" in got["next_steps"][0]


def test_an_unfinished_survey_is_unknown_unless_even_its_best_case_is_high():
    assert risk_of(torsion=None)["level"] == "unknown"
    assert risk_of(torsion=None, soft_storey=True)["level"] == "high"
    assert risk_of(torsion=None, soft_storey=True, building_type=None)["level"] == "unknown"


def test_past_30_storeys_nothing_is_low_and_a_severe_irregularity_is_high():
    assert risk_of(**QUIET, storeys=30)["level"] == "low"
    tall = risk_of(**QUIET, storeys=31)
    assert (tall["level"], tall["leads"]) == ("medium", False)
    assert "Past 30 storeys" in tall["notes"][0]
    severe = risk_of(**QUIET, storeys=31, level2=["soft_story_severe"])
    assert (severe["level"], severe["leads"]) == ("high", True)


def test_severe_damage_leads_and_its_working_shows_no_chance():
    got = risk_of(**QUIET, damage_state="severe")
    assert (got["level"], got["leads"], len(got["steps"])) == ("high", True, 1)


def test_a_building_with_no_site_has_curves_and_no_chance():
    assert "province" in risk_of(district=None)["errors"]
    got = screen(facts_of(district=None))["risk"]
    assert (got["level"], got["collapse_50y"], got["curves"]) == ("unknown", None, risk_of()["curves"])


def test_every_default_is_listed_as_assumed():
    assumed = {
        each["fact"]: each["value"] for each in run("risk", {"district": "5716", "height_m": 13.5})["assumed"]
    }
    assert assumed.items() >= {"building_type": "C3", "storeys": 5, "use": "other", "occupants": 50}.items()
    assert assumed.keys() >= {
        "soil",
        "soft_storey",
        "torsion",
        "pounding",
        "column_area_m2",
        "replacement_baht",
    }
    assert "column_area_m2" not in {each["fact"] for each in risk_of(**MEASURED)["assumed"]}


@pytest.mark.parametrize(
    ("item", "answer"),
    [
        ("soft_story_severe", {"soft_storey": True}),
        ("short_column_ratio", {"short_columns": True}),
        ("setback_outboard", {"out_of_plane_setback": True}),
        ("setback_inboard", {"split_level": True}),
        ("torsion", {"torsion": True}),
        ("pounding_end_of_block", {"pounding": True}),
        ("retrofit", {"seismic_design": "post_benchmark"}),
    ],
)
def test_both_solvers_see_a_level_2_item_as_they_see_the_answer(item, answer):
    plain, by_item, by_answer = (facts_of(**MEASURED, **more) for more in ({}, {"level2": [item]}, answer))
    for solver in (risk.curves_of, build_model):
        assert solver(by_item) == solver(by_answer) != solver(plain)


def test_members_are_set_against_the_total_floor_area_unless_their_units_have_slipped():
    chances = [risk_of(floor_area_m2=900, column_area_m2=m2)["collapse_50y"] for m2 in (5, None, 900)]
    assert chances[0] < chances[1] == chances[2]


def test_typical_members_stated_as_facts_change_nothing():
    for changes in ({}, {"floor_area_m2": 900, "building_type": "C2"}, {"column_area_m2": 9, "occupants": 0}):
        facts = facts_of(**changes)
        stated = risk.with_typical_members(facts)
        for key in ("collapse_50y", "people", "replacement_baht"):
            assert risk.figures_of(stated)[key] == pytest.approx(risk.figures_of(facts)[key])
        assert build_model(stated)


@pytest.mark.parametrize("kind", ["C1", "C2", "C3", "URM", "W1"])
@pytest.mark.parametrize("storeys", [1, 4, 12])
def test_a_new_building_holds_the_same_people_and_is_safer(kind, storeys):
    old = facts_of(building_type=kind, storeys=storeys, soft_storey=True, floor_area_m2=300 * storeys)
    new = risk.new_building(old)
    assert read_facts(new).facts == new
    assert new["building_type"] == ("C2" if kind in ("C3", "URM") else kind)
    before, after = risk.figures_of(old), risk.figures_of(new)
    assert after["people"] == before["people"]
    assert after["collapse_50y"] < min(before["collapse_50y"] / 3, 0.003)


def test_each_finding_is_named_though_one_would_hide_the_other():
    found = risk.drivers(facts_of(building_type="S1", soft_storey=True, short_columns=True, pounding=True))
    assert [each.fact for each in found if each.fact != "seismic_design"] == [
        "soft_storey",
        "short_columns",
        "pounding",
    ]
    assert risk.drivers(facts_of(**QUIET)) == []


def test_the_best_question_is_the_unknown_that_moves_the_chance_most():
    facts = facts_of(short_columns=None, torsion=None)
    question = risk.best_question(facts)
    assert question.fact == "short_columns"
    assert question.low < risk.figures_of(facts)["collapse_50y"] < question.high
    assert risk.best_question(facts_of()) is None


def test_adopted_curves_keep_the_periods_and_take_the_multiples():
    facts, multiples = facts_of(), [0.3, 0.8, 1.1, 1.4]
    adopted, site = risk.adopted_curves(facts, multiples), site_for(facts)
    assert [each["period_s"] for each in adopted] == [each["period_s"] for each in risk.curves_of(facts)]
    got = [each["median_g"] / risk.site_acceleration(site, each["period_s"]) for each in adopted]
    assert got == pytest.approx(multiples)
    assert screen(facts, curves=adopted)["risk"]["curves_from"] == "given"
    with pytest.raises(Refused, match="curves"):
        risk.adopted_curves(facts, [0.3, 0.8, 1.1, None])


def test_one_shaking_gives_chances_and_consequences():
    curves = [{"period_s": 0.5, "median_g": median} for median in (0.4, 0.2, 0.4, 0.4)]
    assert risk.chances_of_reaching(curves, [0.2] * 4)[:2] == [0.5, 0.5]
    assert risk.chances_of_reaching(curves, [0] * 4) == [0] * 4
    got = risk.consequences([1, 1, 1, 1], "C3", 0.5, inside=100, replacement_baht=1e6)
    assert got == pytest.approx((0.5, 5.005, 13.005, 1e6))


def test_an_organisation_sets_its_own_costs_and_presence():
    def row(item, value):
        return {"use": "school", "item": item, "value": value, "provenance": "corrected"}

    cells = read_cells("uses", enumerate([row("baht_per_m2", "24000"), row("present_average", "0.34")], 2))
    own = screen(facts_of(), BUILT_IN.with_cells({"uses": cells}, {"risk": [risk.CAVEAT]}))["risk"]
    usual = screen(facts_of())["risk"]
    for key, factor in (("loss_baht_year", 2), ("deaths_50y", 2), ("collapse_50y", 1)):
        assert own[key] == pytest.approx(factor * usual[key])
    assert own["notes"] == [risk.CAVEAT]
    for item, value in (
        ("baht_per_m2", "12"),
        ("present_day", "90"),
        ("m2_per_person", "0"),
        ("present_day", ""),
    ):
        with pytest.raises(Refused, match="Row 2"):
            read_cells("uses", [(2, row(item, value))])


@pytest.mark.parametrize(
    ("chance", "text"),
    [
        (0.032, "about 1 in 30"),
        (0.00074, "about 1 in 1,000"),
        (0.7, "more than 1 in 2"),
        (0, "less than 1 in 10,000"),
    ],
)
def test_a_chance_is_told_to_one_figure(chance, text):
    assert render(risk.chance_text(chance), "en") == text
    brief = text.removeprefix("about ").replace("more than", "over").replace("less than", "under")
    assert render(risk.chance_text(chance, brief=True), "en") == brief


def test_the_working_of_schemas_1_and_2_still_reads():
    keys = [
        "risk.middle",
        "risk.middle_rule",
        "risk.none_scored",
        "risk.not_shown",
        "verdict.medium_unfinished",
    ]
    stored = [{"$": "risk.vote", "score": "1.2"}, *({"$": key} for key in keys)]
    assert all(th != en for th, en in zip(localise(stored, "th"), localise(stored, "en"), strict=True))
