import pytest

from codes.errors import Refused
from codes.facts import parse_cell, read_facts
from codes.fragility.simulate import input_key
from codes.screen import screen
from codes.thailand.hazard import site_for
from codes.validation.damage import structure_before
from codes.validation.setting import Observation, common_site, local_sites
from tests.cast import SCHOOL

DAMAGE = {"damage_event": "Mae Lao", "damage_date": "5/5/2557", "damage_state": "collapsed"}


def test_observed_damage_changes_no_method_score():
    measured = SCHOOL | {"upper_floor_area_m2": 600, "column_area_m2": 1.8, "infill_solid_x_m2": 2}
    plain, damaged = (read_facts(measured | more).facts for more in ({}, DAMAGE))
    assert screen(damaged)["methods"] == screen(plain)["methods"]
    assert input_key(damaged) == input_key(plain)


@pytest.mark.parametrize("text", ["5/5/2557", "2014-05-05 00:00:00", "5 พ.ค. พ.ศ. 2557", "May 5, 2014"])
def test_the_date_is_kept_in_one_form(text):
    assert read_facts({"damage_date": parse_cell("damage_date", text)}).facts == {"damage_date": "2014-05-05"}


@pytest.mark.parametrize("text", ["last May", "31/2/2014", "1/1/2300", "2014"])
def test_a_date_that_is_not_in_the_past_is_refused(text):
    with pytest.raises(Refused, match="damage_date"):
        read_facts({"damage_date": text})


def test_the_structure_comes_from_all_surveys_but_the_damage_does_not_leak_in():
    history = [{"soft_storey": True, "storeys": 2}, {"storeys": 3, "deterioration": True}, {"storeys": 1}]
    assert structure_before(history, 1) == {"soft_storey": True, "storeys": 3}
    assert structure_before(history, 2)["deterioration"]


def test_one_site_for_all_is_the_shared_one_or_else_the_studys():
    here, there = (Observation({"ss": ss, "s1": 0.4}, True) for ss in (1.5, 0.5))
    assert common_site([here, here])[1]["sds"] == pytest.approx(1)
    study = site_for({"district": "5701"})
    assert common_site([here, there])[1]["sds"] == study["sds"]
    assert local_sites([here, here], study) is None
    assert [each["ss"] for each in local_sites([here, there], study)[0]] == [1.5, 0.5]


@pytest.mark.parametrize("pga", [0.05, 0.33, 1.4])
def test_local_shaking_becomes_the_design_spectrum(pga):
    shaken = [Observation({}, True, pga, 50), Observation({}, False)]
    [known, unknown], _ = local_sites(shaken, common_site(shaken)[1])
    site = site_for(known)
    assert (site["sds"], site["sd1"], unknown) == (
        pytest.approx(2.5 * pga, rel=0.002),
        pytest.approx(0.528, rel=0.002),
        {},
    )
