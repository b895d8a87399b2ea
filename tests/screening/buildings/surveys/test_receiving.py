"""Receiving a survey skips the queries that it can. None of its checks may go with them."""

import io
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from threading import Barrier
from uuid import uuid4

import pytest
from django.core.files.storage import default_storage
from django.db import connection

from config.storage import StorageUnavailable
from screening.buildings.figures import tallies
from screening.buildings.models import Building, Campus, Photo, Survey
from screening.buildings.summaries import refresh_building
from screening.buildings.surveys.photos import add_photo
from tests.cast import jpeg
from tests.device import corrected, new_survey, send, send_photo


def test_the_reply_and_the_building_are_what_reading_afresh_gives(client_of, surveyor):
    client, first = client_of(surveyor), new_survey(campus="โรงเรียน", storeys=2.5)
    campus = Campus.objects.create(organisation=surveyor.organisation, name="Annex")
    again = {"building": first["building"]}
    for survey in (
        first,
        corrected(first, reference="A-1", storeys=4),
        new_survey(storeys=9) | again | {"surveyed_on": "2024-01-01"},
        new_survey() | again | {"campus": str(campus.uid), "position": {"method": "manual"}},
        new_survey() | again | {"outcome": "refused"},
        new_survey() | {"outcome": "not_found"},
    ):
        reply = send(client, survey)
        assert reply.status_code == 201
        assert reply.json() == client.get(f"/api/v1/surveys/{survey['uid']}/").json()
        row = Building.objects.filter(uid=survey["building"])
        stored = row.values().get()
        refresh_building(row.get())
        assert row.values().get() == stored
        assert tallies.are_right()
        send_photo(client, survey["uid"], jpeg(size=(8, 8)))


@pytest.mark.parametrize(
    ("taken", "field"),
    [(["revision"], "revision"), (["revision", "building"], "revision"), (["uid"], "building")],
)
def test_a_taken_uid_is_refused_and_stores_nothing(client_of, surveyor, outsider, taken, field):
    client, first = client_of(surveyor), new_survey()
    send(client, first)
    second = new_survey() | {name: first[name] for name in taken}
    reply = send(client, second)
    assert (reply.status_code, list(reply.json()["errors"])) == (400, [field])
    assert send(client_of(outsider), second).status_code in (400, 404)
    assert (Building.objects.count(), Survey.objects.count()) == (1, 1)


def test_a_new_building_takes_few_queries(client_of, surveyor, django_assert_max_num_queries):
    client = client_of(surveyor)
    send(client, new_survey(campus="A"))
    with django_assert_max_num_queries(15) as queries:
        assert send(client, new_survey(campus="A", reference="A-2")).status_code == 201
    assert not [query for query in queries if query["sql"].startswith("UPDATE")]


@pytest.mark.both_databases
@pytest.mark.django_db(transaction=True)
def test_two_surveys_of_one_new_building_at_once_are_both_kept(client_of, surveyor):
    first = new_survey(campus="A")
    surveys = [first, new_survey(campus="A") | {"building": first["building"]}]
    start = Barrier(2)

    def sent(client, survey):
        with closing(connection):
            start.wait()
            return send(client, survey).status_code

    with ThreadPoolExecutor() as pool:
        assert list(pool.map(sent, [client_of(surveyor) for _ in surveys], surveys)) == [201, 201]
    assert Building.objects.get().surveys.count() == 2
    assert tallies.are_right()


def test_storage_that_fails_between_a_photos_two_files_is_an_outage(
    building, settings, tmp_path, monkeypatch
):
    settings.MEDIA_ROOT = folder = tmp_path / "media"
    save = default_storage.save

    def save_then_fail(*arguments, **options):
        name = save(*arguments, **options)
        folder.rename(tmp_path / "unmounted")
        folder.touch()
        return name

    monkeypatch.setattr(default_storage, "save", save_then_fail)
    with pytest.raises(StorageUnavailable):
        add_photo(building.survey, io.BytesIO(jpeg()), uuid4())
    assert not Photo.objects.exists()
