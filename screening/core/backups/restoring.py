"""Put a backup in place of the database, in one transaction."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from django.core.exceptions import ValidationError
from django.core.management.color import no_style
from django.core.management.sql import emit_post_migrate_signal
from django.db import DatabaseError, connection, transaction
from django.db.migrations.executor import MigrationExecutor
from zstandard import ZstdError

from screening.accounts import authenticator
from screening.core.backups import schema
from screening.core.backups.archive import TABLES, TOO_NEW, BackupError, Manifest, Reader, table_member
from screening.core.backups.files import placing_files
from screening.core.backups.rows import load_rows, stored_fields
from screening.core.backups.saving import back_up, migrations_in_use, own_backup_path


def restore(path: Path, *, replace: bool = False, tell: Callable[[str], object] = print) -> Manifest:
    with path.open("rb") as source:
        reader = Reader(source)
        saved = reader.manifest.migrations
        migrations = [(app, name) for app in saved for name in saved[app]]
        models = _models_of(reader.manifest, migrations)
        with placing_files(replace) as files, _schema_transaction():
            _clear_database(replace, tell)
            _migrate(migrations)
            _load(reader, models)
            files.place_all(reader, models)
            _migrate()
            emit_post_migrate_signal(verbosity=0, interactive=False, db=connection.alias)
            locked_out = authenticator.turn_off_unreadable()
    if locked_out:
        names = ", ".join(locked_out)
        tell(f"The backup was made with another secret key, so two-step sign-in is now off for: {names}")
    return reader.manifest


def _models_of(manifest: Manifest, migrations: list[schema.Migration]) -> schema.Models:
    if unknown := schema.unknown_migrations(migrations):
        raise BackupError(f"{TOO_NEW} (It needs {unknown[0]}.)")
    models = schema.models_at(migrations)
    for label in sorted({*schema.lasting(models), *manifest.tables}):
        model, table = models.get(label), manifest.tables.get(label)
        if not (model and table and sorted(table.columns) == sorted(stored_fields(model))):
            raise BackupError(f"The backup's table {label} is not as its migrations describe it.")
    return {label: models[label] for label in manifest.tables}


@contextmanager
def _schema_transaction() -> Iterator[None]:
    # SQLite alters tables inside a transaction only if foreign keys were switched off before it began.
    with connection.constraint_checks_disabled(), transaction.atomic():
        yield
        connection.check_constraints()


def _clear_database(replace: bool, tell: Callable[[str], object]) -> None:
    present = schema.models_at(migrations_in_use())
    tables = [schema.quoted_table(model) for model in present.values()]
    postgresql = connection.vendor == "postgresql"
    with connection.cursor() as cursor:
        # Nothing may be written between the safety backup and the drop. On SQLite, the lock is already held.
        if postgresql and tables:
            cursor.execute(f"LOCK TABLE {', '.join(tables)} IN ACCESS EXCLUSIVE MODE")
        if schema.holds_data(present):
            if not replace:
                raise BackupError(
                    "The database already holds data. Give --replace to save it and replace it."
                )
            safety = own_backup_path("before-restore")
            problems = back_up(safety).file_problems
            tell(f"The present data is saved in {safety}")
            for problem in problems:
                tell(f"Warning: {problem}")
        for table in [*tables, "django_migrations"]:
            cursor.execute(f"DROP TABLE IF EXISTS {table}{' CASCADE' if postgresql else ''}")


def _migrate(targets: list[schema.Migration] | None = None) -> None:
    def settle(action: str, *_: object) -> None:
        # PostgreSQL will not alter a table whose deferred checks are still waiting.
        if action == "apply_success" and connection.vendor == "postgresql":
            connection.check_constraints()

    executor = MigrationExecutor(connection, settle)
    graph = executor.loader.graph
    targets = graph.leaf_nodes() if targets is None else targets
    # An explicit plan: given a target that is already applied, Django would plan backwards to it.
    needed = dict.fromkeys(step for target in targets for step in graph.forwards_plan(target))
    plan = [(graph.nodes[step], False) for step in needed if step not in executor.loader.applied_migrations]
    executor.migrate(targets, plan)


def _load(reader: Reader, models: schema.Models) -> None:
    labels = {table_member(label): label for label in models}
    with connection.cursor() as cursor:
        for model in models.values():  # rows that a migration seeds are in the backup too
            cursor.execute(f"DELETE FROM {schema.quoted_table(model)}")
        for member, content in reader.members(TABLES):
            label = labels[member]
            try:
                load_rows(models[label], reader.manifest.tables[label], content)
            except (DatabaseError, ValidationError, ValueError, TypeError, OverflowError, ZstdError) as error:
                raise BackupError(f"The rows of {label} cannot be loaded: {error}") from error
        connection.check_constraints()
        for statement in connection.ops.sequence_reset_sql(no_style(), list(models.values())):
            cursor.execute(statement)
