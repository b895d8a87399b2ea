"""The columns in memory must always say what the database says."""

import csv
import io
import math
import random
from collections import Counter, defaultdict
from contextlib import suppress
from datetime import date
from urllib.parse import urlencode

import pytest
from django.db import connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.models import Count, Q, Sum
from django.http import QueryDict
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from django.utils import timezone

from screening.accounts.models import Role
from screening.buildings.area import Area
from screening.buildings.listing import ListFilter
from screening.buildings.models import Building, Campus
from screening.buildings.stamps import BLOCK_SIZE, Stamp
from screening.buildings.totals import Totals
from screening.curation.overruling import overrule
from screening.figures import tally
from screening.imports.importing import run_import
from screening.imports.models import Import
from screening.imports.undoing import undo_import
from screening.surveys.models import Source
from screening.surveys.review import approve, send_back
from tests.cast import make_building, make_user
from tests.rows import add_rows

LEVELS = ["high", "medium", "low", "unknown"]
FILTERS = {
    "q": ["hall", "HALL 1", "%", "nothing"],
    "province": ["57", "50", "none", "83"],
    "risk": LEVELS,
    "evaluation": ["yes", "no", "unknown"],
    "use": ["school", "none"],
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
    "area": ["99.25,19,99.75,19.5"],
    "count": ["all"],
    "sort": ["name", "surveyed"],
}


def filter_of(user, **query):
    return ListFilter(QueryDict(urlencode(query)), user)


def sql_totals(buildings, counts_all, level="risk_level"):
    counted = Q(pk__gt=0) if counts_all else Q(state="approved")
    high = Q(**{level: "high"})
    conditions = {
        "buildings": Q(),
        **{name: counted & Q(**{level: name}) for name in LEVELS[:3]},
        "unknown": counted & Q(**{f"{level}__in": ["unknown", ""]}),
        "need_evaluation": counted & Q(detailed_evaluation=True),
        "desk": Q(source="desk"),
        "whole_campuses": Q(whole_campus=True),
        "no_position": Q(latitude=None),
        "no_province": Q(province=""),
        "surveyed": Q(state__in=["submitted", "approved"]),
        "submitted": Q(state="submitted"),
        "approved": Q(state="approved"),
        "uncounted": ~counted,
        "uncounted_high": ~counted & high,
        "high_without_occupants": counted & high & Q(occupants=None),
    }
    counts = {name: Count("pk", filter=condition) for name, condition in conditions.items()}
    people = Sum("occupants", filter=counted & high, default=0)
    return Totals(**buildings.aggregate(**counts, people_at_high_risk=people))


def checked_totals(user, **query):
    filters = filter_of(user, **query)
    any_approved = Building.objects.visible_to(user).filter(state="approved").exists()
    totals = filters.figures().totals()
    assert totals == sql_totals(filters.buildings(), "count" in query or not any_approved), query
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
        "rank_score": [0.5, 2, 2, 90],
        "rank_tie": [1, 2, 3],
    }
    add_rows(
        organisation,
        count,
        **{name: lambda _, values=values: draw.choice(values) for name, values in options.items()},
        id=lambda number: organisation.pk % 100 + 100 * number + 1,  # over several blocks
        latitude=lambda number: 19 + draw.randrange(8) / 8 if number % 7 else None,
        longitude=lambda number: 99 + draw.randrange(8) / 8 if number % 7 else None,
    )


@pytest.mark.both_databases
def test_figures_equal_sql_for_random_filters(organisation, manager, outsider, monkeypatch):
    draw = random.Random(6)
    scatter(organisation, draw, 150)
    scatter(outsider.organisation, draw, 50)
    national = make_user(organisation, Role.NATIONAL)
    assert [checked_totals(user).buildings for user in (manager, outsider, national)] == [150, 50, 200]
    assert checked_totals(national, organisation=outsider.organisation_id).buildings == 50
    assert not filter_of(manager, organisation=outsider.organisation_id).is_valid()
    assert checked_totals(manager, campus=organisation.campuses.first().uid).buildings
    for turn, name in enumerate([*FILTERS] * 2):
        monkeypatch.setattr(tally, "MOST_BINS", 10**6 * (turn % 2))
        query = {each: draw.choice(FILTERS[each]) for each in (name, *draw.sample([*FILTERS], turn % 3))}
        user = draw.choice([manager, national])
        checked_totals(user, **query)
        filters = filter_of(user, **query)
        figures, buildings, rows = filters.figures(), filters.buildings(), list(filters.ordered())
        assert list(filters.page("1")) == rows[:50]
        assert figures.listed("risk", len(rows), 5) == []
        assert list(filters.page("2")) == (rows[50:100] or rows)

        assert figures.totals_by("use", "level_fema") == {
            use: sql_totals(buildings.filter(use=use), figures.counts_all, "level_fema")
            for use in {row.use for row in rows}
        }
        counted = [row for row in rows if figures.counts_all or row.state == "approved"]
        assert figures.crosstab("campus", "level_fema") == Counter(
            (r.campus_id, r.level_fema) for r in counted
        )
        campuses = {key: totals for key, totals in figures.totals_by("campus").items() if key}
        assert {key: each.buildings for key, each in campuses.items()} == Counter(
            row.campus_id for row in rows if row.campus_id
        )
        for by in ("high", "surveyed"):
            most = sorted(campuses.items(), key=lambda p: (-getattr(p[1], by), -p[1].buildings, p[0]))
            assert figures.top("campus", by, 1, 1) == most[1:2]

        counted.sort(key=lambda row: (-row.rank_score, -row.rank_tie, row.pk))
        assert figures.ranked(3, 10) == [row.pk for row in counted[3:13]]
        leads = {}
        for row in counted:
            leads.setdefault(row.campus_id or -row.pk, row.pk)
        assert figures.ranked(1, 4, one_per_campus=True) == [*leads.values()][1:5]
        assert (figures.ranked_count(), figures.ranked_count(True)) == (len(counted), len(leads))

        cells = defaultdict(list)
        for row in buildings.filter(longitude__gte=99.25, latitude__lt=19.75):
            cells[math.floor(row.longitude * 4), math.floor(row.latitude * 4)].append(row)
        assert {
            (cell.column, cell.row): (cell.totals.buildings, cell.first, cell.edges.north)
            for cell in figures.cells(Area(99.3, 18, 101, 19.6), 0.25)
        } == {
            key: (len(inside), min(row.pk for row in inside), max(row.latitude for row in inside))
            for key, inside in cells.items()
        }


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
    imported("A,Hall,57\nB,Old shed,57\n")
    assert count() == 1, "an import does not bring back what an officer deleted"
    undo_import(first)
    assert count() == 0

    school, other = (make_building(organisation, surveyor=surveyor) for _ in range(2))
    assert checked_totals(officer).high == 2
    approve(school.survey, officer)
    assert (checked_totals(officer).high, checked_totals(officer).uncounted_high) == (1, 1)
    send_back(other.survey, officer, "No photo")
    assert checked_totals(officer, count="all").unknown == 1
    with suppress(InterruptedError), transaction.atomic():
        other.delete()
        assert count() == 1
        raise InterruptedError
    assert count() == 2
    [far] = add_rows(organisation, id=school.pk + 3 * BLOCK_SIZE)
    far.province = "50"
    Building.objects.bulk_update([far], ["province"])
    assert count(province=50) == 1
    Building.objects.filter(pk=far.pk).update(merged_into=school)
    assert count() == 2
    Building.objects.filter(pk=school.pk).delete()
    assert count(province=50) == 1


def test_list_ranking_and_export_agree_on_an_overruled_building(
    organisation, surveyor, officer, engineer, client_of
):
    crowded, quiet = (make_building(organisation, surveyor=surveyor, occupants=each) for each in (900, 20))
    make_building(organisation, source=Source.DESK)
    client = client_of(officer)
    assert "No survey is approved yet" in client.get("/buildings/").text
    for building in (crowded, quiet):
        approve(building.survey, officer)
    assert filter_of(officer).figures().ranked(0, 5) == [crowded.pk, quiet.pk]
    assert filter_of(officer).figures().crosstab("age", "surveyor_name") == {("1980_1997", "surveyor"): 2}

    crowded.refresh_from_db()
    overrule(crowded, engineer, "low", "Retrofitted in 2024")
    assert filter_of(officer).figures().ranked(0, 5) == [quiet.pk, crowded.pk]
    assert "Not counted: 1, of which 1 look high risk." in client.get("/buildings/").text
    for query, high in (("", 1), ("count=all", 2)):
        totals = client.get(f"/buildings/?{query}").context["totals"]
        text = (
            client.post(reverse("exports:list", args=["csv"]), {"query": query})
            .getvalue()
            .decode("utf-8-sig")
        )
        rows = [row for row in csv.DictReader(io.StringIO(text)) if row["result_counted"] == "yes"]
        assert (totals.high, totals.low) == (high, 1)
        assert Counter((row["result_risk"], row["result_computed_risk"]) for row in rows) == {
            ("high", "high"): high,
            ("low", "high"): 1,
        }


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
        add_rows(organisation, rows, id=lambda number, rows=rows: rows + number * BLOCK_SIZE)
        with CaptureQueriesContext(connection) as queries:
            client.get("/buildings/")
        counts.append(len(queries))
    assert counts[0] == counts[1]


def run_migration(name):
    loader, key = MigrationExecutor(connection).loader, ("buildings", name)
    loader.graph.nodes[key].operations[0].code(loader.project_state(key).apps, connection.schema_editor())


@pytest.mark.both_databases
def test_the_migration_fills_what_a_survey_would(building, manager):
    [before] = Building.objects.values()
    with connection.cursor() as cursor:
        cursor.execute("UPDATE buildings_building SET rank_score = 0, level_fema = '', surveyor_name = ''")
        cursor.execute("DELETE FROM buildings_stamp")
    run_migration("0006_fill_figures")
    assert list(Building.objects.values()) == [before]
    assert checked_totals(manager).buildings == 1


@pytest.mark.both_databases
def test_buildings_stamped_in_larger_blocks_are_all_counted_after_migrating(organisation, manager):
    keys = [1, 255, 256, 4095, 4096, 9000]
    add_rows(organisation, len(keys), id=keys.__getitem__)
    Stamp.objects.all().delete()
    Stamp.objects.bulk_create(Stamp(block=block) for block in {key // 4096 for key in keys})
    run_migration("0008_smaller_blocks")
    assert checked_totals(manager, count="all").buildings == len(keys)
