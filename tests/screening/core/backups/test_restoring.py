import os
import subprocess
import sys
from datetime import UTC, datetime

import pytest
from django.conf import settings
from django.core.files.storage import default_storage
from django.core.management import call_command

from screening.accounts.models import Organisation
from screening.buildings.models import Building, Revision
from screening.core.backups.restoring import restore
from screening.core.backups.saving import KEPT, back_up, back_up_before_migrating
from tests.cast import make_building
from tests.screening.core.backups.stored import everything
from tests.services import fresh_database, s3_environment


def manage(folder, *arguments, **services):
    """Runs a command in another installation."""
    environment = {"PATH": os.environ["PATH"], "QUAKESCREEN_DATA": str(folder)}
    environment |= {"AWS_EC2_METADATA_DISABLED": "true", **services}
    command = [sys.executable, "manage.py", *map(str, arguments)]
    subprocess.run(command, cwd=settings.ROOT, env=environment, check=True)


@pytest.fixture
def awkward(photo):
    moment = datetime(2025, 3, 28, 6, 20, 52, 999_999, UTC)
    Building.objects.update(latitude=0.1 + 0.2, longitude=5e-324, created_at=moment, name='อาคาร "๑"\r\n🏫%s')
    Revision.objects.update(position={"a": [None, 1.0000000000000002, 2**70, "ไทย"]})
    return everything()


def empty_this_installation():
    for name in everything()[1]:
        default_storage.delete(name)
    call_command("flush", interactive=False)


def test_an_archive_passes_through_a_new_sqlite_installation_unchanged(awkward, tmp_path):
    back_up(tmp_path / "first.tar")
    manage(tmp_path / "laptop", "restore", tmp_path / "first.tar")
    manage(tmp_path / "laptop", "backup", tmp_path / "second.tar")
    empty_this_installation()
    restore(tmp_path / "second.tar")
    assert everything() == awkward
    assert make_building(Organisation.objects.get()).pk > awkward[0]["buildings.Building"][0]["id"]


@pytest.mark.services
def test_sqlite_moves_into_postgresql_and_s3_with_identical_results_and_photos(awkward, tmp_path):
    back_up(tmp_path / "first.tar")
    manage(tmp_path / "laptop", "restore", tmp_path / "first.tar")
    manage(tmp_path / "laptop", "backup", tmp_path / "sqlite.tar")
    with fresh_database() as url:
        manage(tmp_path / "server", "restore", tmp_path / "sqlite.tar", DATABASE_URL=url, **s3_environment())
        manage(
            tmp_path / "server", "backup", tmp_path / "postgresql.tar", DATABASE_URL=url, **s3_environment()
        )
    assert not (tmp_path / "server" / "media").exists()
    empty_this_installation()
    restore(tmp_path / "postgresql.tar")
    assert everything() == awkward


def test_replacing_first_saves_what_was_there(archive, organisation):
    saved, said = everything(), []
    make_building(organisation)
    later = everything()
    restore(archive, replace=True, tell=said.append)
    assert everything() == saved
    (safety,) = (settings.DATA_DIR / "backups").iterdir()
    assert str(safety) in said[0]
    restore(safety, replace=True)
    assert everything() == later


def test_an_older_schema_is_saved_before_migrating_and_restores_into_the_present_one(building):
    assert back_up_before_migrating() is None
    try:
        # Before this migration's successor, buildings lack two columns and there are no surveys.
        call_command("migrate", "buildings", "0001", verbosity=0)
        call_command("migrate", "surveys", "zero", verbosity=0)
        paths = [back_up_before_migrating() for _ in range(KEPT + 1)]
    finally:
        call_command("migrate", verbosity=0)
    assert sorted(paths[0].parent.iterdir()) == paths[1:]
    Building.objects.all().delete()
    manifest = restore(paths[-1], replace=True)
    assert "survey_id" not in manifest.tables["buildings.building"].columns
    assert list(Building.objects.values_list("uid", "survey")) == [(building.uid, None)]
    assert back_up_before_migrating() is None
