import pytest

from codes.bridges import live_load
from codes.bridges.calculators import example_pier
from codes.bridges.demand import performance_category
from codes.bridges.flexure import estimate
from codes.bridges.pier import assess, assess_many
from codes.bridges.pier_inputs import read_pier
from codes.calculators import run

RECTANGLE = {"shape": "rectangular", "diameter_mm": None, "bars": None, "width_mm": 2000, "depth_mm": 900}
RECTANGLE |= {"bars_per_width_face": 12, "bars_per_depth_face": 6}
NO_SPANS = {"spans_m": None, "lanes": None}


def pier(section=(), **changes):
    example = example_pier()
    return example | changes | {"section": example["section"] | dict(section)}


@pytest.mark.parametrize(
    ("spans", "reaction"),
    [([2], 110 + 110 * 0.4), ([1], 145), ([10], 145 + 145 * 0.57 + 35 * 0.14), ([10, 10], 145 + 180 * 0.57)],
)
def test_axle_reactions_match_hand_calculations(spans, reaction):
    assert live_load.axle_reaction(spans) == pytest.approx(reaction)


@pytest.mark.parametrize("spans", [(3, 40), (40, 3), (6, 6), (1, 8), (12, 25)])
def test_no_position_of_a_vehicle_gives_a_larger_reaction(spans):
    def influence(x):
        return max(0, 1 - x / spans[1] if x > 0 else 1 + x / spans[0])

    rolled = max(
        sum(load * influence(start / 10 + heading * offset) for offset, load in vehicle)
        for vehicle in (live_load.TRUCK, live_load.TANDEM)
        for heading in (1, -1)
        for start in range(-150, 150)
    )
    assert live_load.axle_reaction(spans) == pytest.approx(rolled)


def test_a_category_includes_its_upper_limit():
    sd1s = (2 * 0.225 / 3, 0.151, 0.2, 0.1 + 0.2, 0.301)
    assert [performance_category(sd1) for sd1 in sd1s] == ["1", "2A", "2A", "2B", "3"]


def test_a_bents_columns_share_the_load_and_the_result_says_so():
    alone = assess(pier(importance="critical", dc_kn=2000, dw_kn=200, ll_kn=500, **NO_SPANS))
    bent = pier(importance="critical", dc_kn=6000, dw_kn=600, ll_kn=1500, **NO_SPANS)
    result = run("pier-dcr", bent | {"substructure": "multi_column_bent", "columns": 3})
    for key in ("longitudinal", "dcr_axial", "dcr_flexure", "dcr_shear"):
        assert result[key] == pytest.approx(alone[key])
    assert result["weight_kn"] == 3 * alone["weight_kn"]
    assert "3 columns" in result["assumed"][0]["text"]


@pytest.mark.parametrize(
    ("kind", "columns", "factors"),
    [
        ("wall_pier", 1, [1.5, 1.5, 2]),
        ("multi_column_bent", 2, [1.5, 3.5, 5]),
        ("pile_bent", 6, [1.5, 2, 3]),
        ("batter_pile_bent", 6, [1.5, 1.5, 2]),
    ],
)
def test_r_follows_the_kind_of_pier(kind, columns, factors):
    given = pier(RECTANGLE, substructure=kind, columns=columns)
    assert [
        assess(given | {"importance": each})["r"] for each in ("critical", "essential", "other")
    ] == factors


def test_a_site_given_by_name_has_its_districts_spectrum_and_assumptions():
    result = run("pier-dcr", pier(site={"province": "เชียงราย"}))
    assert result["site"]["sd1"] == run("spectrum", {"province": "57"})["sd1"]
    assert [each["fact"] for each in result["assumed"]] == ["district", "soil"]


@pytest.mark.parametrize(
    ("given", "words", "warned"),
    [
        (pier({"tie_spacing_mm": 75}, importance="other", site={"basin_zone": 5}), "is adequate", False),
        (
            pier({"tie_spacing_mm": 75}, importance="critical", site={"ss": 1.5, "s1": 0.6}),
            "in flexure",
            False,
        ),
        (pier(importance="other", height_m=4, site={"basin_zone": 5}), "would fail in shear", True),
        (pier(dc_kn=90_000, height_m=3), "axial load alone", True),
    ],
)
def test_the_verdict_and_the_brittle_warning(given, words, warned):
    result = run("pier-dcr", given)
    assert words in result["verdict"]
    assert result["adequate"] == (words == "is adequate")
    assert (result["brittle_warning"] is not None) == warned


def test_in_category_1_a_brittle_pier_is_adequate_but_warned_of():
    result = run("pier-dcr", pier(height_m=4, site={"ss": 0.1, "s1": 0.03}))
    assert (result["category"], result["adequate"]) == ("1", True)
    assert "Brittle failure" in result["brittle_warning"]


def test_the_estimates_are_exact_about_one_axis_and_near_about_two():
    section = read_pier(pier(RECTANGLE)).section
    for direction, bresler, contour in [(0, 1e-5, 1e-5), (90, 1e-5, 1e-5), (55, 0.1, 0.45)]:
        point = section.capacity(12_000, direction, factored=True)
        moments = (abs(point.phi * each) for each in (point.longitudinal_knm, point.transverse_knm))
        estimates = estimate(section, 12_000, *moments)
        assert estimates["bresler"] == pytest.approx(1, abs=bresler)
        assert 1 - 1e-6 <= estimates["load_contour"] <= 1 + contour


@pytest.mark.parametrize(
    ("given", "fields"),
    [
        (pier({"bars": 200}), "section.bars"),
        (pier(RECTANGLE | {"bars_per_depth_face": 40}), "section.bars_per_depth_face"),
        (pier({"diameter_mm": 800, "bar_centre_cover_mm": 400}), "section.bar_centre_cover_mm"),
        (pier({"bar_centre_cover_mm": 20}), "section.bar_centre_cover_mm"),
        (pier({"diameter_mm": 1.5, "tie_spacing_mm": 0.2}), "section.diameter_mm section.tie_spacing_mm"),
        (pier({"fc_mpa": 240, "fy_mpa": 4000}), "section.fc_mpa section.fy_mpa"),
        (pier({"tie_mm": 32, "tie_spacing_mm": 25}), "section.tie_spacing_mm"),
        (pier({"tie_mm": 32, "tie_legs": 60}), "section.tie_legs"),
        (pier({"tie_mm": None}), "section.tie_mm"),
        (pier({"width_mm": 900, "bars": None}), "section.width_mm section.bars"),
        (pier(height_m=8000, spans_m=[20_000]), "height_m spans_m"),
        (pier(ll_kn=900), "spans_m lanes"),
        (pier(**NO_SPANS), "ll_kn"),
        (pier(spans_m=[], lanes=None), "spans_m lanes"),
        (pier(spans_m=[10, 10, 10]), "spans_m"),
        (pier(dc_kn=None), "dc_kn"),
        (pier(columns=3), "columns"),
        (pier(substructure="pile_bent"), "columns"),
        (pier(substructure="wall_pier"), "substructure"),
        (pier(site={}), "site.province"),
        (pier({"bars": 200}, site={"basin_zone": 5, "soil": "F"}), "site.soil section.bars"),
    ],
)
def test_impossible_input_is_refused_by_field(given, fields):
    assert set(run("pier-dcr", given, "th")["errors"]) == set(fields.split())


@pytest.mark.parametrize("axial", [-7882, 40_000])
def test_a_load_beyond_the_sections_strength_is_refused(axial):
    assert list(run("section", {"section": pier()["section"], "axial_kn": axial})["errors"]) == ["axial_kn"]


def test_one_bad_pier_never_stops_the_rest():
    results = list(assess_many([pier(height_m=0), None, pier(), {"section": 3}, pier()]))
    assert ["errors" in each for each in results] == [True, True, False, True, False]
    assert results[2] == assess(pier())
