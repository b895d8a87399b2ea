"""The stored files that rows name: into an archive, and back into storage."""

import shutil
import sqlite3
import tempfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import IO

from django.conf import settings
from django.core.files import File
from django.core.files.storage import default_storage
from django.db.models import FileField, QuerySet

from screening.core.backups.archive import FILES, BackupError, Reader, Writer, is_plain_path, sha256_of
from screening.core.backups.rows import BATCH, stored_fields
from screening.core.backups.schema import Models

MISSING = "missing"


class Ledger:
    """A note for each file name, kept on disk because there may be millions."""

    def __init__(self) -> None:
        self.database = sqlite3.connect("")
        self.database.execute("CREATE TABLE notes (name TEXT PRIMARY KEY, note TEXT)")

    def get(self, name: str) -> str | None:
        row = self.database.execute("SELECT note FROM notes WHERE name = ?", [name]).fetchone()
        return row[0] if row else None

    def put(self, name: str, note: str) -> None:
        self.database.execute("REPLACE INTO notes VALUES (?, ?)", [name, note])

    def items(self) -> Iterator[tuple[str, str]]:
        return self.database.execute("SELECT name, note FROM notes")

    def close(self) -> None:
        self.database.close()


def named_files(models: Models) -> Iterator[tuple[str, str]]:
    """Each name with its stored checksum, or "". A `sha256` column describes the model's first file."""
    for model in models.values():
        fields = stored_fields(model)
        files = [field.attname for field in fields.values() if isinstance(field, FileField)]
        for column in files:
            checksum = ["sha256"] if column == files[0] and "sha256" in fields else []
            for name, *stored in QuerySet(model).values_list(column, *checksum).iterator(BATCH):
                if name:
                    yield name, (stored and stored[0]) or ""


def copy_files(models: Models, writer: Writer, copied: Ledger) -> list[str] | None:
    """Adds the files not yet copied, and lists those that are lost or damaged.

    None asks for a newer snapshot: a file has gone, and only that shows whether its row went with it.
    """
    problems, settled = [], True
    for name, expected in named_files(models):
        digest = copied.get(name)
        if digest is None:
            digest = _copy(name, writer)
            copied.put(name, digest)
            settled = settled and digest != MISSING
        if digest == MISSING:
            problems.append(f"{name} is missing from storage")
        elif expected and digest != expected:
            problems.append(f"{name} does not match its stored checksum")
    return problems if settled else None


def _copy(name: str, writer: Writer) -> str:
    if not is_plain_path(name):
        raise BackupError(f"A row names the file {name!r}, which is not a plain relative path.")
    with tempfile.SpooledTemporaryFile(max_size=16 << 20, dir=str(settings.DATA_DIR)) as copy:
        try:
            with default_storage.open(name) as stored:
                shutil.copyfileobj(stored, copy)
        except Exception:  # each kind of storage has its own errors for a file that vanishes while it is read
            if default_storage.exists(name):
                raise
            return MISSING
        return writer.add(FILES + name, copy)


class Placing:
    """Puts files into storage, remembering how to take each one back."""

    def __init__(self, folder: Path, changed: Ledger, replace: bool) -> None:
        self.folder, self.changed, self.replace = folder, changed, replace

    def place_all(self, reader: Reader, models: Models) -> None:
        with closing(Ledger()) as wanted:
            for name, checksum in named_files(models):
                wanted.put(name, checksum)
            for member, content in reader.members(FILES):
                name = member.removeprefix(FILES)
                if (expected := wanted.get(name)) is not None:
                    self._place(name, content, expected)

    def _place(self, name: str, content: IO[bytes], expected: str) -> None:
        displaced = ""
        if default_storage.exists(name):
            with default_storage.open(name) as present:
                # A sound file is never given up for a copy that was already damaged when it was saved.
                if sha256_of(present) in (expected, sha256_of(content)):
                    return
                if not self.replace:
                    raise BackupError(f"Storage holds a different {name}. Give --replace to overwrite it.")
                present.seek(0)
                with tempfile.NamedTemporaryFile(dir=self.folder, delete=False) as kept:
                    shutil.copyfileobj(present, kept)
                displaced = kept.name
        self.changed.put(name, displaced)
        _store(name, content)

    def undo(self) -> None:
        for name, displaced in self.changed.items():
            if displaced:
                with Path(displaced).open("rb") as content:
                    _store(name, content)
            else:
                default_storage.delete(name)


def _store(name: str, content: IO[bytes]) -> None:
    default_storage.delete(name)
    content.seek(0)
    if (saved := default_storage.save(name, File(content, name))) != name:
        default_storage.delete(saved)
        raise BackupError(f"Storage would not keep {name} under its own name.")


@contextmanager
def placing_files(replace: bool) -> Iterator[Placing]:
    with tempfile.TemporaryDirectory(dir=settings.DATA_DIR) as folder, closing(Ledger()) as changed:
        placing = Placing(Path(folder), changed, replace)
        try:
            yield placing
        except BaseException:
            placing.undo()
            raise
