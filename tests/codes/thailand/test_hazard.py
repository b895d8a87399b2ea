import pytest

from codes.thailand.hazard import DISTRICT_HAZARD, design_accelerations, site_for
from codes.thailand.places import DISTRICTS, PROVINCES, districts_of
from codes.wording import localise


@pytest.mark.parametrize(
    ("ss", "s1", "soil", "fa", "fv"),
    [
        (0.1, 0.05, "D", 1.6, 2.4),
        (0.375, 0.15, "D", 1.5, 2.2),
        (0.5, 0.3, "C", 1.2, 1.5),
        (2.0, 0.9, "E", 0.9, 2.4),
        (0.25, 0.1, "F", 2.5, 3.5),
    ],
)
def test_coefficients_are_interpolated_and_held_at_the_ends(ss, s1, soil, fa, fv):
    assert design_accelerations(ss, s1, soil) == pytest.approx((fa * ss / 1.5, fv * s1 / 1.5))


def test_no_place_gives_no_site():
    assert site_for({"soil": "D"}) is None


def test_a_district_gives_its_row_and_assumes_soil_d():
    site = localise(site_for({"province": "57", "district": "5701"}), "en")
    assert (site["ss"], site["s1"], site["basin_zone"], site["soil"]) == (0.917, 0.25, None, "D")
    assert site["sds"] == pytest.approx(0.6927629)
    assert [each["fact"] for each in site["assumed"]] == ["soil"]
    assert site["steps"][0]["source"].endswith("Table 1.4-1: Mueang Chiang Rai")


@pytest.mark.parametrize(("stated", "soil"), [({}, "E"), ({"soil": "B"}, "B")])
def test_the_basin_has_a_zone_whatever_the_soil(stated, soil):
    site = site_for({"province": "10", "district": "1004", **stated})
    assert [site[key] for key in ("ss", "basin_zone", "soil", "sds", "sd1")] == [None, 5, soil, 0.191, 0.199]


def test_stated_hazard_overrides_the_district():
    assert site_for({"district": "1004", "ss": 0.3, "s1": 0.1, "soil": "B"})["sds"] == pytest.approx(0.2)
    assert site_for({"district": "5701", "basin_zone": 5})["sds"] == 0.191


def test_a_province_alone_takes_its_worst_district_and_says_so():
    for province in PROVINCES:
        site = site_for({"province": province, "soil": "D"})
        each = [site_for({"district": one.code, "soil": "D"})["sds"] for one in districts_of(province)]
        assert site["sds"] == pytest.approx(max(each))
        assert site["assumed"][0]["fact"] == "district"


def test_a_tie_goes_to_the_lowest_code():
    assert site_for({"province": "12"})["assumed"][0]["value"] == "1201"


def test_districts_without_a_row_borrow_from_their_province():
    assert set(DISTRICTS) - set(DISTRICT_HAZARD) == {"4029", "5025"}
    site = localise(site_for({"province": "50", "district": "5025"}), "en")
    assert site["sds"] == site_for({"province": "50"})["sds"]
    assert "does not list Galyani Vadhana" in site["assumed"][0]["text"]


def test_adding_to_one_site_does_not_change_the_next():
    site_for({"district": "5701", "soil": "D"})["assumed"].append("mine")
    assert site_for({"district": "5701", "soil": "D"})["assumed"] == []
