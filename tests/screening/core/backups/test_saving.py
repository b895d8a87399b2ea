import io
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.core.files.storage import default_storage
from django.core.management import CommandError, call_command
from django.db import connection

from screening.buildings.surveys.photos import remove_photo
from screening.core.backups import schema
from screening.core.backups.restoring import restore
from screening.core.backups.saving import back_up
from tests.cast import make_building
from tests.screening.core.backups.stored import everything, members, photograph


def interrupting(table, write):
    """Runs `write` to its end on another connection, just after the backup's first query of `table`."""
    waiting = [write]

    def elsewhere():
        try:
            waiting.pop()()
        finally:
            connection.close()

    def wrapper(execute, sql, *rest):
        result = execute(sql, *rest)
        if waiting and f'FROM "{table}"' in sql:
            with ThreadPoolExecutor() as pool:
                pool.submit(elsewhere).result()
        return result

    return connection.execute_wrapper(wrapper)


def test_writes_during_a_backup_neither_wait_nor_enter_it(photo, organisation, tmp_path):
    before = everything()
    with interrupting("buildings_building", lambda: photograph(make_building(organisation).survey)):
        back_up(tmp_path / "b.tar")
    assert everything() != before
    restore(tmp_path / "b.tar", replace=True)
    assert everything() == before


def test_a_photo_removed_during_a_backup_leaves_no_row_without_its_file(photo, tmp_path):
    kept = photograph(photo.survey)
    with interrupting(
        "buildings_photo", lambda: remove_photo(photo.survey, photo.uid, photo.survey.surveyor_name)
    ):
        manifest = back_up(tmp_path / "b.tar")
    assert manifest.file_problems == []
    assert manifest.tables["buildings.photo"].rows == 1
    assert {f"files/{kept.image.name}", f"files/{kept.thumbnail.name}"} <= set(members(tmp_path / "b.tar"))


def test_lost_and_damaged_files_are_named_and_the_rest_is_saved(photo, tmp_path):
    default_storage.delete(photo.thumbnail.name)
    default_storage.delete(photo.image.name)
    default_storage.save(photo.image.name, io.BytesIO(b"rot"))
    with pytest.raises(CommandError) as failure:
        call_command("backup", tmp_path / "b.tar")
    assert f"{photo.thumbnail.name} is missing" in str(failure.value)
    assert f"{photo.image.name} does not match" in str(failure.value)
    assert "tables/buildings.photo.jsonl.zst" in members(tmp_path / "b.tar")


def test_a_backup_is_private_and_replaces_a_file_only_when_asked(archive):
    assert archive.stat().st_mode & 0o777 == 0o600
    archive.write_text("precious")
    with pytest.raises(CommandError, match="already exists"):
        call_command("backup", archive)
    assert archive.read_text() == "precious"
    call_command("backup", archive, "--overwrite", "--database-only")
    assert not [name for name in members(archive) if "session" in name or name.startswith("files/")]
    assert not list(archive.parent.glob(".backup-*"))


def test_no_saved_table_points_at_one_that_is_left_out():
    models = schema.models_at(schema.applied_migrations())
    assert set(models) >= schema.TRANSIENT - {"jobs.worker"} | schema.SELF_FILLING
    fields = [field for model in schema.lasting(models).values() for field in model._meta.local_fields]
    assert not [f for f in fields if f.is_relation and f.related_model._meta.label_lower in schema.TRANSIENT]
