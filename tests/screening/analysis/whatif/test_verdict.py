"""The page starts from the verdict that the building's own page shows."""

from django.urls import reverse

from codes.thailand.base_shear import base_shear
from screening.analysis.tools.saving import save_check
from screening.buildings.curation.overruling import overrule
from tests.cast import make_building
from tests.codes.test_observed_damage import TIMBER_HOUSE

TOO_FLEXIBLE = {
    "area": "2",
    "importance": "other",
    "system": "ductile_frame",
    "soil": "stiff",
    "storeys": [{"height_m": 3, "dead_kn": 2000, "stiffness_kn_m": 100}],
}


def levels(client, building, **query):
    context = client.get(reverse("whatif:building", args=[building.uid]), query).context
    building.refresh_from_db()
    assert context["before"]["risk_level"] == building.risk_level
    assert context["before"]["detailed_evaluation"] == building.detailed_evaluation
    return context["before"]["risk_level"], context["after"]["risk_level"]


def test_a_raised_risk_stands_through_the_changes(organisation, engineer, client_of):
    building = make_building(organisation, TIMBER_HOUSE, pounding=True)
    assert levels(client_of(engineer), building, pounding="on") == ("medium", "low")
    overrule(building, engineer, "high", "The posts are rotten below ground")
    assert levels(client_of(engineer), building, pounding="on") == ("high", "high")


def test_a_lowered_risk_covers_only_the_building_as_it_is(organisation, engineer, client_of):
    building = make_building(organisation, TIMBER_HOUSE, pounding=True, falling_hazards=True)
    overrule(building, engineer, "low", "The gap was measured and is enough")
    assert levels(client_of(engineer), building) == ("low", "low")
    assert levels(client_of(engineer), building, falling_hazards="on") == ("low", "medium")


def test_a_failed_check_stands_through_the_changes(organisation, engineer, client_of):
    building = make_building(organisation, TIMBER_HOUSE, pounding=True)
    save_check(building, engineer, "base-shear", TOO_FLEXIBLE, base_shear(TOO_FLEXIBLE))
    assert levels(client_of(engineer), building, pounding="on") == ("medium", "medium")
