import random
from collections import defaultdict

from django.urls import reverse
from hypothesis import given
from hypothesis import strategies as st

from screening.accounts.models import Role
from screening.buildings import assigning
from screening.buildings.dividing import Site, divide_by_area
from screening.buildings.models import Assignment, Campus
from tests.cast import make_user
from tests.rows import add_rows

POINTS = st.tuples(st.floats(97, 106), st.floats(5, 21)) | st.just((None, None))


@given(st.lists(st.tuples(st.sampled_from([None, None, 1, 2]), POINTS), max_size=40), st.integers(1, 9))
def test_everyone_is_placed_once_and_no_campus_is_split(rows, people):
    sites = [Site(key, campus, "57", "", *point) for key, (campus, point) in enumerate(rows, 1)]
    shares = divide_by_area(sites, people)
    assert len(shares) == people
    assert sorted(key for share in shares for key in share) == [site.pk for site in sites]
    for campus in (1, 2):
        assert sum(any(sites[key - 1].campus == campus for key in share) for share in shares) <= 1


def test_four_towns_go_to_four_people():
    draw, towns = random.Random(1), [(99, 19), (99, 18), (100, 19), (100, 18)]
    sites = [
        Site(key, None, "57", "", *(each + draw.gauss(0, 0.05) for each in towns[key % 4]))
        for key in range(1, 201)
    ]
    assert sorted(tuple({key % 4 for key in share}) for share in divide_by_area(sites, 4)) == [
        (0,),
        (1,),
        (2,),
        (3,),
    ]
    assert sorted(map(len, divide_by_area(sites, 3))) == [66, 67, 67]


def test_records_with_no_position_stay_with_their_district():
    sites = [Site(key, None, "57", f"570{key % 2 + 1}", None, None) for key in range(1, 7)]
    assert divide_by_area(sites, 2) == [[2, 4, 6], [1, 3, 5]]
    placed = [Site(7, None, "57", "5702", 99.0, 19.0), Site(8, None, "57", "5701", 100.0, 19.0)]
    assert divide_by_area(sites + placed, 2) == [[1, 3, 5, 7], [2, 4, 6, 8]]


def test_an_officer_divides_the_queue_wholly_or_not_at_all(
    organisation, officer, surveyor, outsider, client_of, monkeypatch
):
    second = make_user(organisation, Role.SURVEYOR, username="second")
    campus = Campus.objects.create(organisation=organisation, name="North")
    add_rows(organisation, 2, source="desk", latitude=19.0)
    add_rows(organisation, 3, source="desk", latitude=20.0, campus=campus)

    def divide(*people):
        form = {"action": "divide", "scope": "all", "shown": 5, "surveyors": [each.uid for each in people]}
        return client_of(officer).post(reverse("assignments:queue"), form).status_code

    assert (divide(), divide(surveyor, outsider)) == (400, 400)
    with monkeypatch.context() as patch:
        patch.setattr(assigning, "MOST_AT_ONCE", 2)
        assert (divide(surveyor, second), Assignment.objects.count()) == (400, 0)
    assert (divide(surveyor, second), divide(surveyor, second)) == (302, 302)
    held = defaultdict(list)
    for each in Assignment.objects.all():
        held[each.surveyor].append(each.building.latitude)
    assert sorted(held.values()) == [[19.0] * 2, [20.0] * 3]
