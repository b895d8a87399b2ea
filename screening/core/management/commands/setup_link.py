from typing import Any

from django.conf import settings
from django.core.management.base import BaseCommand, CommandError

from screening.accounts.command import require_migrated_database
from screening.accounts.setup import first_admin_link


class Command(BaseCommand):
    help = "Print a one-time link that creates the first admin. Earlier links stop working."

    def handle(self, *args: Any, **options: Any) -> None:
        require_migrated_database()
        link = first_admin_link()
        if link is None:
            raise CommandError("There is already an admin. For a forgotten password, run `reset_link`.")
        self.stdout.write(f"{settings.PUBLIC_URL}{link}")
