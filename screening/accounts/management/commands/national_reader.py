from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from screening.accounts import membership
from screening.accounts.command import require_migrated_database
from screening.accounts.models import Role, User

CHANGES = {"disable": membership.disable, "enable": membership.enable}


class Command(BaseCommand):
    help = "Disable or enable a national reader. `invite --role national` makes one."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("change", choices=CHANGES)
        parser.add_argument("username")

    def handle(self, *args: Any, change: str, username: str, **options: Any) -> None:
        require_migrated_database()
        readers = User.objects.filter(role=Role.NATIONAL).order_by("username")
        reader = readers.filter(username__iexact=User.normalize_username(username)).first()
        if reader is None:
            known = ", ".join(each.username for each in readers) or "none"
            raise CommandError(f"{username!r} is not a national reader. National readers: {known}")
        CHANGES[change](reader)
        self.stdout.write(f"{reader.username} is {change}d.")
