"""A proposed wall fits the plan and does what the page says."""

import pytest
from django.urls import reverse

from tests.cast import make_building

SCHOOL01 = {
    "district": "5701",
    "use": "school",
    "occupants": 280,
    "storeys": 2,
    "floor_area_m2": 648,
    "year_built": 1990,
    "building_type": "C3",
    "soft_storey": False,
    "short_columns": True,
    "torsion": False,
    "upper_floor_area_m2": 313.2,
    "column_area_m2": 2.16,
    "infill_solid_x_m2": 1.8,
    "infill_solid_y_m2": 0.6,
}


@pytest.fixture
def page_of(organisation, manager, client_of):
    def get(query=None, **changes):
        building = make_building(organisation, SCHOOL01, **changes)
        return client_of(manager).get(reverse("whatif:building", args=[building.uid]), query)

    return get


def test_a_wall_that_leaves_the_risk_above_low_says_so(page_of):
    page = page_of()
    assert "for low risk" not in page.text
    assert "This wall alone does not make the risk low" in page.text
    for wall in page.context["walls"]:
        tried = page.client.get(f"{page.request['PATH_INFO']}?{wall['query']}")
        assert tried.context["after"]["risk_level"] == wall["verdict"]["risk_level"] != "low"


def test_masonry_that_cannot_fit_is_neither_proposed_nor_accepted(page_of):
    block = {"storeys": 6, "floor_area_m2": 3240, "upper_floor_area_m2": 2700, "column_area_m2": 5}
    page = page_of(**block)
    concrete, masonry = page.context["walls"]
    assert concrete["query"]
    assert (masonry["needs"], masonry["query"]) == ([], "")
    assert "no room for enough of this wall" in page.text
    refused = page_of({"concrete_x": 100, "masonry_x": 100}, **block)
    assert "room for about 140 m of new wall along X" in refused.text


def test_no_wall_or_repair_clears_a_collapsed_building(page_of):
    page = page_of({"short_columns": "on", "concrete_x": 20}, damage_state="collapsed")
    assert page.context["walls"] == []
    assert page.context["after"]["risk_level"] == "high"
    assert "An engineer must decide" in page.text
