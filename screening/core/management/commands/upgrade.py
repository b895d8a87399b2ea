from typing import Any

from django.core.management import call_command
from django.core.management.base import BaseCommand

from screening.core.backups.saving import back_up_before_migrating


class Command(BaseCommand):
    help = "Bring the database up to date, backing it up first if that changes it."

    def handle(self, *args: Any, **options: Any) -> None:
        if backup := back_up_before_migrating():
            self.stdout.write(f"The database as it was is in {backup}")
        call_command("migrate", interactive=False, verbosity=options["verbosity"])
