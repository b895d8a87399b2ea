from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.db import DatabaseError

from screening.core.backups.archive import BackupError
from screening.core.backups.restoring import restore
from screening.core.operations.locks import folder_to_itself
from screening.core.operations.outages import for_operator


class Command(BaseCommand):
    help = "Verify a backup, then load it into this installation. Stop the app first."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("archive", type=Path, metavar="IN", help="an archive that `backup` wrote")
        parser.add_argument("--replace", action="store_true", help="save the present data, then replace it")

    def handle(self, *args: Any, archive: Path, replace: bool, **options: Any) -> None:
        try:
            with folder_to_itself():
                manifest = restore(archive, replace=replace, tell=self.stdout.write)
        except (BackupError, OSError, DatabaseError) as error:
            raise CommandError(f"{for_operator(error)}\nNothing was changed.") from error
        rows = sum(table.rows for table in manifest.tables.values())
        self.stdout.write(
            f"Restored {rows:,} rows, as they were at {manifest.created_at:%Y-%m-%d %H:%M} UTC."
        )
        if manifest.database_only:
            self.stderr.write(
                "Warning: this backup holds no photos or other files. Storage is left as it was."
            )
        for problem in manifest.file_problems:
            self.stderr.write(f"Warning: when the backup was made, {problem}")
