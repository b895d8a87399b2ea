from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.db import DatabaseError

from screening.core.backups.archive import BackupError
from screening.core.backups.saving import back_up


class Command(BaseCommand):
    help = "Save the database and every stored file in one archive. The app may stay in use."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("out", type=Path, metavar="OUT", help="the archive to write, such as backup.tar")
        parser.add_argument("--database-only", action="store_true", help="leave out photos and other files")
        parser.add_argument("--overwrite", action="store_true", help="replace OUT if it exists")

    def handle(self, *args: Any, out: Path, database_only: bool, overwrite: bool, **options: Any) -> None:
        try:
            manifest = back_up(out, database_only=database_only, overwrite=overwrite)
        except (BackupError, OSError, DatabaseError) as error:
            raise CommandError(f"{error}\nNo backup was written to {out}.") from error
        self.stdout.write(f"Saved {sum(table.rows for table in manifest.tables.values()):,} rows in {out}")
        if manifest.file_problems:
            heading = "Everything else is saved, but these files are lost or damaged:"
            raise CommandError("\n".join([heading, *manifest.file_problems]), returncode=3)
