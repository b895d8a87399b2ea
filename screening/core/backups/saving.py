"""Take a backup while the app is in use, and before an upgrade."""

import io
import tempfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from django.conf import settings
from django.db import connection, transaction
from django.utils import timezone

from screening.accounts.command import has_pending_migrations
from screening.core.backups import schema
from screening.core.backups.archive import (
    MANIFEST,
    BackupError,
    Manifest,
    Table,
    Writer,
    table_member,
    writing,
)
from screening.core.backups.files import Ledger, copy_files
from screening.core.backups.rows import dump_rows

MAX_SNAPSHOTS = 50


@contextmanager
def snapshot() -> Iterator[None]:
    """Every read inside sees one moment, and no writer waits."""
    if connection.in_atomic_block:  # a restore's safety backup: writers are already locked out
        yield
        return
    sqlite = connection.vendor == "sqlite"
    with connection.cursor() as cursor:
        # The settings make SQLite's atomic() take the write lock, so this transaction is begun by hand.
        if sqlite:
            cursor.execute("BEGIN DEFERRED")
            try:
                yield
            finally:
                connection.rollback()
        else:
            with transaction.atomic():
                cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY")
                yield


def own_backup_path(kind: str) -> Path:
    folder = Path(settings.DATA_DIR) / "backups"
    folder.mkdir(mode=0o700, exist_ok=True)
    return folder / f"{kind}-{timezone.now():%Y%m%dT%H%M%S.%fZ}.tar"


def migrations_in_use() -> list[schema.Migration]:
    migrations = schema.applied_migrations()
    if unknown := schema.unknown_migrations(migrations):
        raise BackupError(
            f"The database belongs to a newer release (it has {unknown[0]}), so this one cannot save it. "
            "Use that release, or restore into an empty database."
        )
    return migrations


def back_up(path: Path, *, database_only: bool = False, overwrite: bool = False) -> Manifest:
    """Lost or damaged files do not stop the rest being saved: see the manifest's `file_problems`."""
    with writing(path, overwrite) as writer, closing(Ledger()) as copied:
        for _ in range(MAX_SNAPSHOTS):
            with snapshot():
                taken_at = timezone.now()
                migrations = migrations_in_use()
                if not migrations:
                    raise BackupError("The database is new: there is nothing to back up.")
                models = schema.lasting(schema.models_at(migrations))
                # Files come first, so a second snapshot costs only the files added since the first.
                problems = [] if database_only else copy_files(models, writer, copied)
                if problems is None:
                    continue
                manifest = Manifest(
                    created_at=taken_at,
                    migrations={app: [name for of, name in migrations if of == app] for app, _ in migrations},
                    tables=_add_tables(models, writer, path.parent),
                    database_only=database_only,
                    file_problems=problems,
                )
            writer.add(MANIFEST, io.BytesIO(manifest.to_json()))
            return manifest
        raise BackupError("Files keep vanishing from storage faster than they can be copied. Try again.")


def _add_tables(models: schema.Models, writer: Writer, scratch: Path) -> dict[str, Table]:
    tables = {}
    for label, model in models.items():
        with tempfile.TemporaryFile(dir=scratch) as rows:
            tables[label] = dump_rows(model, rows)
            writer.add(table_member(label), rows)
    return tables


KIND = "before-migrating"
KEPT = 5


def back_up_before_migrating() -> Path | None:
    """Saves the database, without files. None when it is new or up to date."""
    if not schema.applied_migrations() or not has_pending_migrations():
        return None
    path = own_backup_path(KIND)
    back_up(path, database_only=True)
    earlier = sorted(set(path.parent.glob(f"{KIND}-*.tar")) - {path}, reverse=True)
    for old in earlier[KEPT - 1 :]:
        old.unlink()
    return path
