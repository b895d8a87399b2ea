import os
import sys
from typing import Any

from django.conf import settings
from django.core.management import call_command
from django.core.management.base import BaseCommand
from django.db import connections

from screening.accounts.setup import first_admin_link


class Command(BaseCommand):
    help = "Bring the database up to date and serve the app on PORT."

    def handle(self, *args: Any, **options: Any) -> None:
        call_command("migrate", verbosity=0)
        self.stdout.write(
            f"quakescreen is at {settings.PUBLIC_URL}/ and keeps its data in {settings.DATA_DIR}"
        )
        if link := first_admin_link():
            self.stdout.write("Create the admin, and load the sample buildings, with this one-time link:")
            self.stdout.write(f"  {settings.PUBLIC_URL}{link}")
        self.stdout.flush()
        connections.close_all()
        server = [
            "-m",
            "gunicorn",
            "config.wsgi",
            f"--bind=127.0.0.1:{settings.PORT}",
            "--workers=2",
            "--threads=4",
        ]
        os.execv(sys.executable, [sys.executable, *server, "--log-level=warning"])
