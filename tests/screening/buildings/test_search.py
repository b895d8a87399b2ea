import pytest

from screening.buildings.curation.merging import merge
from tests.cast import make_building

NOWHERE = {"latitude": None, "longitude": None}


@pytest.mark.parametrize(
    ("words", "found"),
    [
        ("อ.แม่ลาว", "A"),
        ("อ. แม่ลาว จ.เชียงราย", "A"),
        ("อำเภอแม่ลาว", "A"),
        ("กทม", "B"),
        ("กรุงเทพฯ เขตจตุจักร", "B"),
        ("BKK", "B"),
        ("old-77", "A"),
        ("อ.พาน", ""),
    ],
)
def test_places_are_found_as_people_write_them(words, found, organisation, officer, client_of):
    kept = make_building(organisation, reference="A", district="แม่ลาว", **NOWHERE)
    make_building(organisation, reference="B", province="กทม", district="จตุจักร", **NOWHERE)
    merge(kept, make_building(organisation, reference="OLD-77", district="แม่ลาว", **NOWHERE), officer)
    page = client_of(officer).get("/buildings/", {"q": words}).context["page"]
    assert "".join(each.reference for each in page or ()) == found


def test_a_building_shown_at_500_m_is_within_500_m(building, officer, client_of):
    type(building).objects.update(fault_distance_m=500.4)
    assert len(client_of(officer).get("/buildings/", {"fault_within": 500}).context["page"]) == 1
