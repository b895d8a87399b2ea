import pytest

from screening.buildings.assigning import assign
from screening.buildings.models import Assignment, Building, Source
from tests.cast import make_building
from tests.device import corrected, new_survey, send


@pytest.fixture
def desk(organisation):
    return make_building(organisation, source=Source.DESK, campus="School")


def test_an_officer_assigns_and_reassigns(client_of, desk, officer, surveyor, engineer, manager, outsider):
    url = f"/assignments/buildings/{desk.uid}/"

    def post(user, to):
        return client_of(user).post(url, {"target": "building", "surveyor": to.uid}).status_code

    assert url in client_of(officer).get(desk.get_absolute_url()).text
    assert [post(surveyor, surveyor), post(outsider, outsider)] == [403, 404]
    assert [post(officer, to) for to in (manager, outsider, surveyor, engineer)] == [400, 400, 302, 302]
    assert Assignment.objects.open().get().surveyor == engineer


@pytest.mark.parametrize("outcome", ["surveyed", "not_found"])
def test_a_visit_closes_the_assignment_but_a_correction_does_not(client_of, desk, officer, surveyor, outcome):
    assign(desk, surveyor, officer)
    visit = new_survey() | {"building": str(desk.uid), "outcome": outcome}
    send(client_of(surveyor), visit)
    assert not Assignment.objects.open()
    again = assign(desk, surveyor, officer)
    assert send(client_of(surveyor), corrected(visit, storeys=3)).status_code == 201
    assert Assignment.objects.open().get() == again


def test_a_campus_gains_buildings_until_it_is_closed(client_of, desk, officer, surveyor, engineer):
    assignment, client = assign(desk.campus, surveyor, officer), client_of(surveyor)
    added = new_survey() | {"campus": str(desk.campus.uid)}
    send(client, added)
    send(client, corrected(added, storeys=3) | {"campus": None})
    assert desk.campus.buildings.count() == 2
    assert client_of(engineer).delete(f"/api/v1/assignments/{assignment.uid}/").status_code == 403
    url = f"/assignments/buildings/{desk.uid}/{assignment.uid}/close/"
    assert url in client.get(desk.get_absolute_url()).text
    assert client.post(url).status_code == 302
    assert not Assignment.objects.open()


def test_another_organisations_campus_is_not_joined(client_of, desk, outsider):
    send(client_of(outsider), new_survey() | {"campus": str(desk.campus.uid)})
    assert Building.objects.get(organisation=outsider.organisation).campus is None
