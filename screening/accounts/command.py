"""The base of commands that work on one organisation's stored data."""

from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.db import connection
from django.db.migrations.executor import MigrationExecutor

from screening.accounts.models import Organisation

FIRST_ORGANISATION = "quakescreen"


def require_migrated_database() -> None:
    executor = MigrationExecutor(connection)
    if executor.migration_plan(executor.loader.graph.leaf_nodes()):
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


class OrganisationCommand(BaseCommand):
    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--organisation", help="its name; needed only when there are several")

    def organisation(self, options: dict[str, Any]) -> Organisation:
        require_migrated_database()
        return find_organisation(options["organisation"])
