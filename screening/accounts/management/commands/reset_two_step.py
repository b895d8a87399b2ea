from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from screening.accounts import authenticator
from screening.accounts.command import require_migrated_database
from screening.accounts.models import User


class Command(BaseCommand):
    help = "Turn off two-step sign-in for someone who has lost both their phone and their recovery codes."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("username")

    def handle(self, *args: Any, username: str, **options: Any) -> None:
        require_migrated_database()
        try:
            user = User.objects.get_by_natural_key(username)
        except User.DoesNotExist:
            raise CommandError(f"No one has the username {username!r}.") from None
        if not authenticator.is_on(user):
            raise CommandError(f"{user.username} does not use two-step sign-in.")
        authenticator.turn_off(user)
        self.stdout.write(f"{user.username} now signs in with a password alone.")
