from concurrent.futures import ThreadPoolExecutor

import pytest
from django.db import connection
from django.test import Client

from screening.accounts.models import Role
from screening.buildings.models import Building, Result, Revision, Survey
from tests.cast import SCHOOL, make_building, make_user
from tests.device import corrected, new_survey, send


def test_a_survey_is_stored_and_scored(client_of, surveyor):
    answer = send(client_of(surveyor), new_survey(campus="โรงเรียนบ้านดู่"))
    building = Building.objects.get()
    assert answer.status_code == 201
    assert answer.json()["building_url"] == building.get_absolute_url()
    assert (building.district, building.campus.name, building.detailed_evaluation) == (
        "5701",
        "โรงเรียนบ้านดู่",
        True,
    )
    assert building.result.screened["methods"]["fema"]["status"] == "scored"


@pytest.mark.django_db(transaction=True)
def test_sending_twice_at_once_and_then_again_stores_one_survey(client_of, surveyor):
    survey = new_survey()

    def send_from_thread(client):
        try:
            return send(client, survey).status_code
        finally:
            connection.close()

    with ThreadPoolExecutor() as pool:
        statuses = list(pool.map(send_from_thread, [client_of(surveyor) for _ in range(4)]))
    assert sorted(statuses) == [200, 200, 200, 201]
    assert send(client_of(surveyor), survey).status_code == 200
    assert [model.objects.count() for model in (Building, Survey, Revision, Result)] == [1, 1, 1, 1]


def test_a_correction_adds_a_revision_and_keeps_the_old_result(client_of, surveyor):
    first = new_survey()
    send(client_of(surveyor), first)
    assert send(client_of(surveyor), corrected(first, storeys=4)).json()["number"] == 2
    assert [result.revision.facts["storeys"] for result in Result.objects.order_by("id")] == [2, 4]
    assert Building.objects.get().storeys == 4


def test_a_correction_of_a_stale_revision_is_a_conflict(client_of, surveyor):
    first = new_survey()
    client = client_of(surveyor)
    send(client, first)
    send(client, corrected(first, storeys=3))
    assert send(client, corrected(first, storeys=4)).status_code == 409
    assert Building.objects.get().storeys == 3


def test_other_content_under_a_stored_revision_is_never_confirmed(client_of, surveyor):
    first = new_survey()
    send(client_of(surveyor), first)
    assert send(client_of(surveyor), first | {"facts": SCHOOL | {"storeys": 4}}).status_code == 409


def test_counted_members_are_kept_with_their_sums(client_of, surveyor):
    members = {"columns": [{"count": 12, "width_cm": 30, "depth_cm": 30, "short": False}], "walls": []}
    stored = send(client_of(surveyor), new_survey(upper_floor_area_m2=300) | {"members": members}).json()
    assert stored["facts"]["column_area_m2"] == pytest.approx(1.08)
    assert stored["members"] == members


def test_a_moved_pin_has_no_accuracy(client_of, surveyor):
    survey = new_survey() | {"position": {"method": "manual", "accuracy_m": 5}}
    assert send(client_of(surveyor), survey).json()["position"]["accuracy_m"] is None


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"facts": SCHOOL | {"storeys": 0}}, "storeys"),
        ({"facts": {"soft_story": True}}, "soft_story"),
        ({"facts": []}, "facts"),
        ({"surveyed_on": "2568-03-28"}, "surveyed_on"),
        ({"members": {"columns": [{"count": -1}]}}, "members"),
        ({"position": {"method": "guess"}}, "position"),
        ({"form_version": 99}, "form_version"),
    ],
)
def test_bad_input_is_refused_by_field_and_stores_nothing(client_of, surveyor, change, field):
    answer = send(client_of(surveyor), new_survey() | change)
    assert answer.status_code == 400
    assert list(answer.json()["errors"]) == [field]
    assert not Building.objects.exists()


def test_a_reference_is_unique_only_within_an_organisation(client_of, surveyor, outsider):
    make_building(surveyor.organisation, reference="A1")
    assert send(client_of(outsider), new_survey(reference="A1")).status_code == 201
    refused = send(client_of(surveyor, "th"), new_survey(reference="A1"))
    assert refused.json() == {"errors": {"reference": ["มีอาคารอื่นใช้รหัส A1 แล้ว"]}}


def test_who_may_correct_a_survey(client_of, surveyor, officer, manager, outsider):
    first = new_survey()
    send(client_of(surveyor), first)
    teammate = make_user(surveyor.organisation, Role.SURVEYOR, "teammate")
    clients = [Client(), *map(client_of, (teammate, manager, outsider, officer))]
    assert [send(client, corrected(first, storeys=3)).status_code for client in clients] == [
        403,
        403,
        403,
        404,
        201,
    ]


def test_an_outsider_cannot_add_a_survey_to_our_building(client_of, building, outsider):
    assert send(client_of(outsider), new_survey() | {"building": str(building.uid)}).status_code == 404
    assert building.surveys.count() == 1
