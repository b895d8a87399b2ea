import io
import json
import random

import pytest
import zstandard
from django.core.files.storage import default_storage
from django.core.management import CommandError, call_command

from screening.core.backups.archive import BackupError, Reader
from screening.core.backups.restoring import restore
from tests.screening.core.backups.stored import everything, members, rewrite


def assert_refused(archive, message, settings):
    before = everything()
    with pytest.raises(CommandError, match=message):
        call_command("restore", archive, "--replace")
    assert everything() == before
    assert not (settings.DATA_DIR / "backups").exists()


def test_a_damaged_archive_is_refused_before_anything_changes(archive, settings):
    whole = archive.read_bytes()
    for content, message in [
        (whole[: len(whole) // 2], "cut short"),
        (whole[:-1], "cut short"),
        (whole.replace(b"JFIF", b"JFIG", 1), "jpg' does not match its checksum"),
        (whole.replace(b"backup 1\n", b"backup 2\n"), "newer release"),
        (b"", "not a quakescreen backup"),
        (b"name,storeys\n" * 99, "not a quakescreen backup"),
    ]:
        archive.write_bytes(content)
        assert_refused(archive, message, settings)


@pytest.mark.parametrize("name", ["files/../out", "files//out", "files/..\\out", "../out"])
def test_a_member_outside_its_folder_is_refused(archive, settings, name):
    rewrite(archive, {name: b"x"})
    assert_refused(archive, "does not belong", settings)


def test_a_newer_schema_is_refused(archive, settings):
    manifest = json.loads(members(archive)["manifest.json"])
    manifest["migrations"]["surveys"].append("9999_later")
    rewrite(archive, {"manifest.json": json.dumps(manifest).encode()})
    assert_refused(archive, "newer release.*9999_later", settings)


def test_data_is_not_replaced_unasked(archive):
    with pytest.raises(CommandError, match="already holds data"):
        call_command("restore", archive)


def test_a_failure_among_the_rows_leaves_the_old_data(archive):
    rewrite(archive, {"tables/buildings.survey.jsonl.zst": zstandard.compress(b"")})
    before = everything()
    with pytest.raises(BackupError, match="0 rows, but the manifest says 1"):
        restore(archive, replace=True)
    assert everything() == before


def test_a_failure_after_the_files_puts_the_old_ones_back(archive, photo, monkeypatch):
    def interrupt(**_):
        raise KeyboardInterrupt

    default_storage.delete(photo.thumbnail.name)
    default_storage.save(photo.thumbnail.name, io.BytesIO(b"newer"))
    before = everything()
    monkeypatch.setattr("screening.core.backups.restoring.emit_post_migrate_signal", interrupt)
    with pytest.raises(KeyboardInterrupt):
        restore(archive, replace=True)
    assert everything() == before


def test_any_corruption_is_refused_or_changes_no_content(archive):
    whole, contents, dice, refused = archive.read_bytes(), members(archive), random.Random(3), 0
    for _ in range(400):
        start = dice.randrange(len(whole))
        end = dice.choice([start, start + 1, start + 1, start + 512, len(whole)])
        damaged = whole[:start] + dice.randbytes(dice.choice([0, 1, 1, 512])) + whole[end:]
        try:
            reader = Reader(io.BytesIO(damaged))
        except BackupError:
            refused += 1
        else:  # only the padding between members was touched
            assert {name: content.read() for name, content in reader.members()} == contents
    assert refused > 200
