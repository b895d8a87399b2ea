import os
import sys
from contextlib import ExitStack
from socket import socket
from typing import Any

from django.conf import settings
from django.core.management import call_command
from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.db import connections

from screening.accounts.setup import first_admin_link
from screening.core.backups.saving import back_up_before_migrating
from screening.core.operations.checks import require_folders
from screening.core.operations.lan.addresses import choose_address
from screening.core.operations.lan.pilot import Pilot
from screening.core.operations.locks import hold_off_restores, only_server
from screening.core.operations.ports import listen
from screening.core.operations.processes import Child, supervise
from screening.core.operations.static_files import collect_if_changed

MANAGE = [sys.executable, "-c", "from config.cli import main; main()"]
BESIDE_HTTPS = {"DJANGO_SETTINGS_MODULE": "screening.core.operations.lan.localhost_settings"}


def web_server(name: str, listener: socket, environment: dict[str, str], *options: str) -> Child:
    # No access log: the paths of one-time links are secrets.
    command = [sys.executable, "-m", "gunicorn", "config.wsgi", f"--bind=fd://{listener.fileno()}"]
    command += ["--workers=2", "--threads=100", "--preload", "--graceful-timeout=5", "--log-level=error"]
    return Child(name, [*command, "--no-control-socket", *options], environment, listener=listener)


class Command(BaseCommand):
    help = "Bring the database up to date, then run the app on PORT with one worker for jobs."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--lan", action="store_true", help="also serve phones on this network, by HTTPS")
        parser.add_argument("--address", help="with --lan: this computer's address on that network")
        parser.add_argument("--https-port", type=int, help="with --lan: the app's port (default PORT + 1)")
        parser.add_argument(
            "--welcome-port", type=int, help="with --lan: the guide's port (default PORT + 2)"
        )

    def handle(self, *args: Any, **options: Any) -> None:
        if not options["lan"] and any(options[name] for name in ("address", "https_port", "welcome_port")):
            raise CommandError("--address, --https-port and --welcome-port need --lan.")
        if options["lan"] and settings.PRODUCTION:
            raise CommandError("--lan is for a pilot on a laptop. Unset QUAKESCREEN_PRODUCTION.")
        port = int(settings.PORT)
        with ExitStack() as stack:
            listener = stack.enter_context(listen("127.0.0.1", port, "PORT"))
            require_folders()
            stack.enter_context(only_server())
            hold_off_restores()
            pilot = None
            if options["lan"]:
                address = choose_address(options["address"])
                ports = options["https_port"] or port + 1, options["welcome_port"] or port + 2
                pilot = stack.enter_context(Pilot(address, *ports))
            self.migrate()
            environment = self.environment() | (pilot.environment() if pilot else {})
            children = [
                web_server("web server", listener, environment | (BESIDE_HTTPS if pilot else {})),
                Child("worker", [*MANAGE, "worker", "--queue", "all"], environment, restart=True),
            ]
            if pilot:
                certificate = f"--certfile={pilot.renew()}"
                children.append(web_server("HTTPS server", pilot.app_listener, environment, certificate))
                self.say(pilot.announcement())
            self.announce(f"http://localhost:{port}" if pilot else settings.PUBLIC_URL)
            connections.close_all()
            supervise(children, self.say, hourly=pilot.renew if pilot else None)

    def say(self, text: str) -> None:
        self.stdout.write(text)
        self.stdout.flush()

    def migrate(self) -> None:
        if backup := back_up_before_migrating():
            self.say(f"Backed up the database to {backup} before updating it.")
        call_command("migrate", verbosity=0)

    def environment(self) -> dict[str, str]:
        static = os.environ.get("QUAKESCREEN_STATIC")
        if not static:
            static = str(settings.DATA_DIR / "static")
            collect_if_changed(settings.DATA_DIR / "static")
        return {**os.environ, "QUAKESCREEN_DATA": str(settings.DATA_DIR), "QUAKESCREEN_STATIC": static}

    def announce(self, site: str) -> None:
        lines = [f"quakescreen is at {site}/ and keeps its data in {settings.DATA_DIR}. Ctrl-C stops it."]
        if link := first_admin_link():
            lines += ["Create the admin, and load the sample buildings, with this one-time link:"]
            lines += [f"  {site}{link}"]
        self.say("\n".join(lines))
