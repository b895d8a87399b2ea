"""The way back from an upgrade."""

from pathlib import Path

from django.db import connection
from django.db.migrations.executor import MigrationExecutor

from screening.backups.saving import back_up, own_backup_path

KIND = "before-migrating"
KEPT = 5


def back_up_before_migrating() -> Path | None:
    """Saves the database, without files. None when it is new or up to date."""
    executor = MigrationExecutor(connection)
    if not executor.loader.applied_migrations or not executor.migration_plan(
        executor.loader.graph.leaf_nodes()
    ):
        return None
    path = own_backup_path(KIND)
    back_up(path, database_only=True)
    earlier = sorted(set(path.parent.glob(f"{KIND}-*.tar")) - {path}, reverse=True)
    for old in earlier[KEPT - 1 :]:
        old.unlink()
    return path
