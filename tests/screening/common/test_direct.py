"""Direct reads and writes must do what the ORM does."""

from datetime import date

import pytest
from django.db import IntegrityError, models, transaction
from django.db.models import F

from screening.buildings.models import Building
from screening.common.direct import row_where, rows_where
from screening.surveys.models import Result, Revision, Survey
from tests.cast import make_building

pytestmark = pytest.mark.both_databases


def stored(row):
    return type(row).objects.values().get(pk=row.pk)


def held(row):
    return {field.attname: getattr(row, field.attname) for field in row._meta.concrete_fields}


def test_rows_read_as_the_orm_reads_them(organisation, surveyor):
    building, _other = (make_building(organisation, surveyor=surveyor) for _ in range(2))
    revision = Revision.objects.get(survey=building.survey)
    assert held(row_where(Building, uid=building.uid)) == stored(building)
    assert held(row_where(Survey, building=building.pk)) == stored(building.survey)
    assert held(row_where(Revision, uid=revision.uid)) == stored(revision)
    assert row_where(Result, revision=revision.pk).screened == revision.results.get().screened
    assert rows_where(Building, organisation=organisation.pk) == [building, _other]
    assert row_where(Building, organisation=organisation.pk, reference="' OR ''='") is None


def test_a_row_is_saved_as_the_orm_saves_it(organisation, surveyor):
    building = make_building(organisation, surveyor=surveyor)
    building.name, building.surveyed_on, building.storeys = "100% 'โรงเรียน' %s", date(2025, 1, 2), None
    building.save()
    directly = stored(building)
    assert directly == held(building)
    models.Model.save(building)
    assert stored(building) | {"updated_at": None} == directly | {"updated_at": None}


def test_what_is_unusual_is_left_to_the_orm(organisation, surveyor):
    building = make_building(organisation, surveyor=surveyor)
    before = stored(building)
    building.name, building.storeys = "Not saved", 9
    building.save(update_fields=["storeys"])
    assert (stored(building)["name"], stored(building)["storeys"]) == (before["name"], 9)

    building.storeys = F("storeys") + 1
    building.save()
    partial = Building.objects.only("name").get(pk=building.pk)
    partial.name = "Hall"
    partial.save()
    assert (stored(building)["name"], stored(building)["storeys"]) == ("Hall", 10)

    Building(pk=building.pk + 5, organisation=organisation, reference="keyed").save()
    assert Building.objects.get(reference="keyed").pk == building.pk + 5


def test_a_failed_save_spoils_its_transaction(organisation):
    first = Building(organisation=organisation, reference="A")
    first.save()
    with transaction.atomic():
        Building(organisation=organisation, reference="B").save()
        with pytest.raises(IntegrityError):
            Building(organisation=organisation, reference="C", uid=first.uid).save()
    assert list(Building.objects.all()) == [first]
