"""The base of commands that work on one organisation's stored data."""

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.db import connection
from django.db.migrations.executor import MigrationExecutor

from codes.errors import Refused
from screening.accounts.models import Organisation

FIRST_ORGANISATION = "quakescreen"


def has_pending_migrations() -> bool:
    executor = MigrationExecutor(connection)
    return bool(executor.migration_plan(executor.loader.graph.leaf_nodes()))


def require_migrated_database() -> None:
    if has_pending_migrations():
        raise CommandError("The database is not up to date. Run the `migrate` command first.")


def find_organisation(name: str | None) -> Organisation:
    """The named organisation, or the only one, which is made if there is none."""
    organisations = list(Organisation.objects.order_by("name"))
    if not organisations:
        return Organisation.objects.create(name=name or FIRST_ORGANISATION)
    matches = [organisation for organisation in organisations if name in (None, organisation.name)]
    if len(matches) == 1:
        return matches[0]
    problem = f"No organisation is called {name!r}" if name else "There are several organisations"
    raise CommandError(f"{problem}. Give --organisation one of: {', '.join(map(str, organisations))}")


@contextmanager
def whole_file(path: Path) -> Iterator[IO[bytes]]:
    """A command's output. A failure leaves an earlier file of that name as it was."""
    try:
        with tempfile.TemporaryDirectory(dir=path.parent, prefix=".partial-") as folder:
            partial = Path(folder) / "partial"
            with partial.open("wb") as file:
                yield file
            partial.replace(path)
    except OSError as error:
        raise CommandError(f"Cannot write {path}: {error.strerror}.") from error


class OrganisationCommand(BaseCommand):
    def execute(self, *args: Any, **options: Any) -> Any:
        try:
            return super().execute(*args, **options)
        except Refused as refusal:
            raise CommandError(str(refusal)) from refusal

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--organisation", help="its name; needed only when there are several")

    def organisation(self, options: dict[str, Any]) -> Organisation:
        require_migrated_database()
        return find_organisation(options["organisation"])
