"""Every figure must always say what the database says."""

import math
import random
from collections import Counter, defaultdict
from contextlib import suppress
from datetime import date
from urllib.parse import urlencode

import pytest
from django.db import connection, transaction
from django.db.models import Count, Q, Sum
from django.http import QueryDict
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from screening.accounts.models import Role
from screening.buildings.figures import selection, tallies
from screening.buildings.listing import ListFilter
from screening.buildings.models import Building, Campus
from screening.buildings.orders import BY_DEATHS
from screening.buildings.surveys.review import approve, send_back
from screening.buildings.totals import Totals
from screening.core.area import Area
from screening.exchange.imports.importing import run_import
from screening.exchange.imports.undoing import undo_import
from screening.exchange.models import Import
from tests.cast import make_building, make_user
from tests.rows import add_rows

LEVELS = ["high", "medium", "low", "unknown"]
FILTERS = {
    "q": ["hall", "h", "HALL 1", "%", "nothing"],
    "province": ["57", "50", "none", "83"],
    "risk": LEVELS,
    "evaluation": ["yes", "no", "unknown"],
    "use": ["school", "none"],
    "notice": ["red", "none"],
    "type": ["C3", "none"],
    "source": ["field", "desk", "campus"],
    "status": ["approved", "submitted", "returned", "recorded", "none"],
    "built_from": [1980, 2523],
    "built_to": [1998, 2020],
    "storeys_from": [1, 2],
    "storeys_to": [2, 5],
    "surveyed_from": ["2025-01-02"],
    "surveyed_to": ["2025-01-02", "2025-01-03"],
    "position": ["none"],
    "area": ["99.25,19,99.75,19.5", "98,18,101,21"],
    "left_out": ["any", "campus"],
    "plan": ["strengthen", "survey"],
    "sort": ["name", "surveyed", "loss"],
}


def filter_of(user, **query):
    return ListFilter(QueryDict(urlencode(query)), user)


def sql_totals(buildings, level="risk_level"):
    high = Q(risk_level="high")
    conditions = {
        "buildings": Q(),
        **{name: Q(**{level: name}) for name in LEVELS[:3]},
        "need_evaluation": Q(detailed_evaluation=True),
        "desk": Q(source="desk"),
        "whole_campuses": Q(whole_campus=True),
        "no_position": Q(latitude=None),
        "no_province": Q(province=""),
        "submitted": Q(state="submitted"),
        "approved": Q(state="approved"),
        "without_figures": Q(deaths_50y=None),
        "estimated": Q(deaths_50y__isnull=False, risk_level="unknown"),
        "high_without_occupants": high & Q(occupants=None),
    }
    counts = {name: Count("pk", filter=condition) for name, condition in conditions.items()}
    rows = list(buildings.values_list("risk_level", "deaths_50y", "loss_baht_year"))
    amounts = Counter()
    for risk, deaths, loss in rows:
        prefix = "estimated_" if risk == "unknown" else ""
        amounts[f"{prefix}deaths_millionths"] += round((deaths or 0) * 1e6)
        amounts[f"{prefix}loss_baht"] += round(loss or 0)
    return Totals(
        **amounts,
        **buildings.aggregate(**counts, people_at_high_risk=Sum("occupants", filter=high, default=0)),
    )


def checked_totals(user, **query):
    filters = filter_of(user, **query)
    totals = filters.figures().totals()
    assert totals == sql_totals(filters.buildings()), query
    assert tallies.are_right()
    return totals


def scatter(organisation, draw, count):
    campuses = [Campus.objects.create(organisation=organisation, name=name) for name in "ABC"]
    options = {
        "name": ["Hall 1", "Hall 2", "Shed"],
        "campus": [*campuses, None],
        "province": ["57", "50", ""],
        "risk_level": LEVELS,
        "level_fema": ["high", "medium", "low", ""],
        "detailed_evaluation": [True, False, None],
        "use": ["school", "hospital", ""],
        "building_type": ["C3", "C1", ""],
        "source": ["field", "desk", ""],
        "whole_campus": [True, False],
        "state": ["approved", "approved", "submitted", "returned", "recorded", ""],
        "year_built": [1979, 1980, 1998, 2022, None],
        "storeys": [1, 2, 8, None],
        "occupants": [0, 30, 999_999, None],
        "surveyed_on": [date(2025, 1, 1), date(2025, 1, 2), date(2025, 1, 4), None],
        "deaths_50y": [0.5, 2, 2, 90, None],
        "loss_baht_year": [10, 2500.25, None],
        "left_out": [""] * 8 + ["campus", "demolished"],
        "people": [1, 2, 3],
        "notice": ["red", "green", "", "", "", ""],
    }
    add_rows(
        organisation,
        count,
        **{name: lambda _, values=values: draw.choice(values) for name, values in options.items()},
        latitude=lambda number: 19 + draw.randrange(8) / 8 if number % 7 else None,
        longitude=lambda number: 99 + draw.randrange(8) / 8 if number % 7 else None,
    )


@pytest.mark.both_databases
def test_figures_equal_sql_for_random_filters(organisation, manager, outsider, monkeypatch):
    draw = random.Random(6)
    scatter(organisation, draw, 150)
    scatter(outsider.organisation, draw, 50)
    national = make_user(organisation, Role.NATIONAL)
    ours, theirs = (each.organisation.buildings.filter(left_out="").count() for each in (manager, outsider))
    assert [checked_totals(each).buildings for each in (manager, outsider, national)] == [
        ours,
        theirs,
        ours + theirs,
    ]
    assert checked_totals(national, organisation=outsider.organisation_id).buildings == theirs
    assert not filter_of(manager, organisation=outsider.organisation_id).is_valid()
    assert checked_totals(manager, campus=organisation.campuses.first().uid).buildings
    for turn, name in enumerate([None, None, *FILTERS, "q", *FILTERS]):
        monkeypatch.setattr(selection, "FEW", (2000, 10, 100)[turn % 3])
        monkeypatch.setattr(selection, "MOST_BY_ID", (10, 60)[turn % 2])
        names = (name, *draw.sample([*FILTERS], turn // 3 % 3)) if name else ()
        query = {each: draw.choice(FILTERS[each]) for each in names}
        user = draw.choice([manager, national])
        checked_totals(user, **query)
        filters = filter_of(user, **query)
        figures, buildings, rows = filters.figures(), filters.buildings(), list(filters.ordered())
        assert list(filters.page("1")) == rows[:50]
        assert list(filters.page("2")) == (rows[50:100] or rows)

        assert figures.totals_by("use", "level_fema") == {
            use: sql_totals(buildings.filter(use=use), "level_fema") for use in {row.use for row in buildings}
        }
        counted = list(buildings)
        assert figures.counts("province", "level_fema") == Counter(
            (r.province, r.level_fema) for r in counted
        )
        ages = {1979: "to_1979", 1980: "1980_1997", 1998: "1998_2007", 2022: "from_2022", None: ""}
        assert figures.counts("age") == Counter((ages[row.year_built],) for row in counted)
        campuses = Counter(row.campus_id for row in counted if row.campus_id)
        most = sorted(campuses.items(), key=lambda pair: (-pair[1], pair[0]))
        assert [(key, each.buildings) for key, each in figures.largest("campus", 1, 2).items()] == most[1:3]

        known = [row for row in counted if row.risk_level != "unknown"]
        known.sort(key=lambda row: (-(row.deaths_50y or -1), -row.people, row.pk))
        assert figures.ranked("strengthen", BY_DEATHS, 3, 10) == [row.pk for row in known[3:13]]
        leads = {}
        for row in known:
            leads.setdefault(row.campus_id or -row.pk, row.pk)
        assert figures.ranked("strengthen", BY_DEATHS, 1, 4, one_per_campus=True) == [*leads.values()][1:5]

        for size, level in ((90 / 256, "risk_level"), (90 / 512, "risk_level"), (90 / 512, "level_fema")):
            cells = defaultdict(list)
            for row in buildings.filter(longitude__gte=math.floor(99.3 / size) * size):
                cells[math.floor(row.longitude / size), math.floor(row.latitude / size)].append(row.pk)
            found = figures.cells(Area(99.3, 18, 101, 21), size, level)
            assert {(cell.column, cell.row) for cell in found} == cells.keys()
            for cell in found[:3]:
                inside = Building.objects.filter(pk__in=(keys := cells[cell.column, cell.row]))
                assert cell.totals == sql_totals(inside, level)
                assert cell.alone == (keys[0] if len(keys) == 1 else None)
                assert set(buildings.filter(cell.edges.condition())) == set(inside)
                assert cell.centre[1] == pytest.approx(sum(row.latitude for row in inside) / len(keys))


@pytest.mark.both_databases
@pytest.mark.parametrize("first_match", [0, 40, 600])
def test_a_list_is_right_wherever_its_buildings_lie_in_the_order(
    organisation, manager, monkeypatch, first_match
):
    monkeypatch.setattr(selection, "FEW", 10)
    monkeypatch.setattr(selection, "MOST_BY_ID", 300)
    rows = add_rows(
        organisation,
        1000,
        risk_level="high",
        deaths_50y=lambda number: 2000 - number,
        storeys=lambda number: 1 if first_match <= number < first_match + 400 else 2,
    )
    figures = filter_of(manager, storeys_to=1).figures()
    assert figures.ranked("strengthen", BY_DEATHS, 0, 2) == [row.pk for row in rows if row.storeys == 1][:2]


@pytest.mark.both_databases
def test_a_filter_that_keeps_most_buildings_is_counted_from_those_that_it_drops(
    organisation, manager, monkeypatch
):
    """Unknown storeys are dropped too, though SQL's NOT alone would not find them."""
    monkeypatch.setattr(selection, "FEW", 10)
    add_rows(organisation, 20, storeys=1, latitude=19.1, longitude=99.1)
    add_rows(organisation, 2, storeys=None, latitude=19.1, longitude=99.1)
    add_rows(organisation, 3, storeys=9, latitude=14.1, longitude=100.1, province="10")
    figures = filter_of(manager, storeys_to=2).figures()
    with CaptureQueriesContext(connection) as queries:
        provinces, cells = figures.totals_by("province"), figures.cells(Area(97, 5, 106, 21), 90 / 256)
    assert sum("UNION ALL" in query["sql"] for query in queries) == 2
    assert [each.buildings for each in provinces.values()] == [20]
    assert [(each.totals.buildings, each.centre) for each in cells] == [(20, pytest.approx((99.1, 19.1)))]


@pytest.mark.both_databases
def test_what_any_filter_keeps_and_drops_add_up(organisation, manager, monkeypatch):
    scatter(organisation, random.Random(7), 60)
    monkeypatch.setattr(selection.Figures, "_keeps_most", True)
    more = {"fault_within": [500], "landslide_zone": ["inside", "unknown"], "district": ["5701"]}
    for name, values in (FILTERS | more).items():
        for value in values:
            filters = filter_of(manager, **{name: value})
            expected = Counter(filters.buildings().values_list("surveyor_name"))
            assert filters.figures().counts("surveyor_name") == expected, (name, value)


@pytest.mark.both_databases
def test_every_kind_of_write_shows_at_once(organisation, surveyor, officer, tmp_path):
    def imported(text):
        (path := tmp_path / "list.csv").write_text(f"reference,name,province\n{text}")
        run_import(import_ := Import.objects.create(organisation=organisation, name=path.name), path)
        return import_

    def count(**query):
        return checked_totals(officer, **query).buildings

    assert count() == 0
    assert filter_of(officer).figures().extent() is None
    first = imported("A,Hall,57\nB,Shed,57\n")
    assert count(province=57) == 2
    moved = imported("A,Hall,50\n")
    assert count(province=57) == 1
    undo_import(moved)
    assert count(province=57) == 2
    Building.objects.filter(reference="B").update(deleted_at=timezone.now())
    assert (count(), Building.objects.owned_by(officer).count()) == (1, 2)
    again = imported("A,Hall,57\nB,Old shed,57\n")
    assert count() == 1, "an import does not bring back what an officer deleted"
    undo_import(again)
    undo_import(first)
    assert count() == 0

    school, other = (make_building(organisation, surveyor=surveyor) for _ in range(2))
    assert checked_totals(officer).high == 2
    approve(school.survey, officer)
    assert (checked_totals(officer).high, checked_totals(officer).unreviewed) == (2, 1)
    send_back(other.survey, officer, "No photo")
    assert checked_totals(officer).unknown == 1
    with suppress(InterruptedError), transaction.atomic():
        other.delete()
        assert count() == 1
        raise InterruptedError
    assert count() == 2
    [far] = add_rows(organisation)
    far.province = "50"
    Building.objects.bulk_update([far], ["province"])
    assert count(province=50) == 1
    Building.objects.filter(pk=far.pk).update(merged_into=school)
    assert count() == 2
    Building.objects.filter(pk=school.pk).delete()
    assert count(province=50) == 1


@pytest.mark.parametrize(
    ("query", "field"),
    [
        ({"built_from": 2000, "built_to": 2530}, "built_to"),
        ({"storeys_to": 0}, "storeys_to"),
        ({"surveyed_from": "2568-01-01"}, "surveyed_from"),
        ({"count": "some"}, "count"),
    ],
)
def test_a_filter_that_cannot_match_is_refused(manager, query, field):
    assert list(filter_of(manager, **query).errors) == [field]


def test_queries_do_not_grow_with_rows(organisation, manager, client_of):
    client, counts = client_of(manager), []
    for rows in (1, 60):
        add_rows(organisation, rows)
        with CaptureQueriesContext(connection) as queries:
            client.get("/buildings/")
        counts.append(len(queries))
    assert counts[0] == counts[1]
