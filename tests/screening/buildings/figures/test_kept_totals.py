"""The kept totals follow every write, whoever makes it."""

from concurrent.futures import ThreadPoolExecutor

import pytest
from django.core.management import CommandError, call_command
from django.db import connection, transaction
from django.db.models import Q
from django.test.utils import CaptureQueriesContext

from screening.buildings.figures import selection, tallies
from screening.buildings.figures.selection import Figures
from screening.buildings.figures.tallies import Tally
from screening.buildings.models import Building, ImportBatch
from screening.core.area import Area
from tests.rows import add_rows

pytestmark = pytest.mark.both_databases


def totals_of(organisation):
    assert tallies.are_right()
    return Figures([organisation.pk], Q()).totals()


def test_a_write_by_hand_is_counted_and_leaves_nothing_behind(organisation):
    add_rows(organisation, 3, occupants=10)
    with connection.cursor() as cursor:
        cursor.execute("UPDATE buildings_building SET occupants = 20, latitude = 7.5")
        assert totals_of(organisation).people_at_high_risk == 60
        cursor.execute("DELETE FROM buildings_building")
    assert (totals_of(organisation).buildings, Tally.objects.count()) == (0, 0)


def test_an_import_appears_and_vanishes_at_once(organisation):
    add_rows(organisation, 3, import_batch=ImportBatch.objects.create(organisation=organisation))
    for shown in (False, True, False):
        ImportBatch.objects.update(shown=shown)
        assert totals_of(organisation).high == 3 * shown


def test_unfiltered_figures_read_no_building(organisation, monkeypatch):
    monkeypatch.setattr(selection, "FEW", 0)
    add_rows(organisation, 2)
    with CaptureQueriesContext(connection) as queries:
        figures = Figures([organisation.pk], Q())
        assert figures.totals_by("district")["5701"].high == 2
        assert figures.totals_by("province", "level_fema")["57"].unknown == 2
        assert figures.totals_by("age")[""].high == 2
        assert [cell.totals.high for cell in figures.cells(Area(97, 5, 106, 21), 90 / 64)] == [2]
    assert not [each for each in queries if Building._meta.db_table in each["sql"]]


def test_the_check_finds_a_wrong_total_and_the_rebuild_mends_it(building):
    call_command("rebuild_summaries", "--check")
    Tally.objects.filter(tally="district").update(high=7)
    with pytest.raises(CommandError, match="totals"):
        call_command("rebuild_summaries", "--check")
    call_command("rebuild_summaries")
    assert totals_of(building.organisation).high == 1


@pytest.mark.django_db(transaction=True)
def test_writers_in_one_district_do_not_wait_for_each_other(organisation):
    def add(count):
        try:
            if connection.vendor == "postgresql":
                connection.cursor().execute("SET lock_timeout = '5s'")
            for _ in range(count):
                add_rows(organisation)
        finally:
            connection.close()

    add_rows(organisation)
    with ThreadPoolExecutor(4) as pool:
        with transaction.atomic():
            add_rows(organisation)
            writers = [pool.submit(add, 10) for _ in range(4)]
            if connection.vendor == "postgresql":  # SQLite has one writer at a time
                [each.result() for each in writers]
        [each.result() for each in writers]
    add_rows(organisation)
    assert totals_of(organisation).high == 43
    assert Tally.objects.count() == len(tallies.TALLIES)
