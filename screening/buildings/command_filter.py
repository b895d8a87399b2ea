"""The `--filter` option of commands."""

from django.core.management.base import CommandError
from django.http import QueryDict

from screening.accounts.models import Organisation, Role, User
from screening.buildings.listing import ListFilter


def command_filter(query: str, organisation: Organisation) -> ListFilter:
    given = QueryDict(query.removeprefix("?"))
    filters = ListFilter(given, User(organisation=organisation, role=Role.MANAGER))
    # A misspelt filter would otherwise export everything.
    if unknown := sorted(given.keys() - filters.fields.keys() - {"page"}):
        raise CommandError(f"No filter is called {', '.join(unknown)}. Use {', '.join(filters.fields)}.")
    if not filters.is_valid():
        raise CommandError(" ".join(f"{name}: {why[0]}" for name, why in filters.errors.items()))
    return filters
