from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from screening.accounts import links
from screening.accounts.command import require_migrated_database
from screening.accounts.models import Role, User


class Command(BaseCommand):
    help = "Print a one-time link that sets a new password, for an admin who is locked out."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("username")

    def handle(self, *args: Any, username: str, **options: Any) -> None:
        require_migrated_database()
        try:
            user = User.objects.get_by_natural_key(username)
        except User.DoesNotExist:
            admins = User.objects.filter(role=Role.ADMIN, is_active=True).order_by("username")
            known = ", ".join(admin.username for admin in admins) or "none"
            raise CommandError(f"No one has the username {username!r}. Admins: {known}") from None
        if not user.is_active:
            how = "An admin can enable them on the People page."
            if user.role == Role.NATIONAL:
                how = "Enable them with the `national_reader` command."
            raise CommandError(f"{user.username} is disabled. {how}")
        self.stdout.write(links.reset_link(user).public_url())
