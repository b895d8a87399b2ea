"""The app as docker-compose.yml runs it, less the proxy, on loopback ports and a temporary folder."""

import json
import os
import pwd
import secrets
import signal
import subprocess
import sys
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from http.client import HTTPConnection
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import psycopg
import redis

from benchmarks.app import MANAGE, App
from benchmarks.fleet.service import Service
from scripts.with_services import HOST, free_ports, program

ROOT = Path(__file__).resolve().parents[2]
# The Dockerfile's options, with the number of processes that docker-compose.yml gives.
GUNICORN = ("--workers=2", "--threads=100", "--no-control-socket")
CALL = """
import django, json, sys
from django.utils.module_loading import import_string
django.setup()
print(json.dumps(import_string(sys.argv[1])(*json.load(sys.stdin))))
"""


class Installation(App):
    def __init__(self, stack: ExitStack, database_url: str = "") -> None:
        """With no URL it uses SQLite. Whatever it starts ends with `stack`."""
        super().__init__(_folder(stack))
        self.stack, self.port = stack, int(self.environment["PORT"])
        self.environment |= {
            "DJANGO_SETTINGS_MODULE": "config.settings",
            "PYTHONPATH": str(ROOT),
            "DATABASE_URL": database_url,
            "QUAKESCREEN_PRODUCTION": "1",
            "QUAKESCREEN_URL": f"https://{HOST}:{self.port}",
            # No request asks for a static file, so none are collected.
            "QUAKESCREEN_STATIC": str(self.folder / "static"),
            "SECRET_KEY": secrets.token_urlsafe(50),
        }
        (self.folder / "static").symlink_to(ROOT / "static")  # the worker refuses the source's own path
        (self.folder / "data").mkdir()
        (self.folder / "files").mkdir()
        (self.folder / "not-a-folder").touch()
        self.mend_storage()

    def call(self, function: str, *arguments: object) -> Any:
        """Run a function of this package inside the app. Arguments and result travel as JSON."""
        command = [sys.executable, "-c", CALL, f"benchmarks.fleet.{function}"]
        sent = json.dumps(arguments).encode()
        return json.loads(subprocess.check_output(command, input=sent, env=self.environment))

    def start_web(self) -> Service:
        def answers() -> bool:
            with closing(HTTPConnection(HOST, self.port, timeout=60)) as connection:
                connection.request("GET", "/healthz")
                return connection.getresponse().status == 200

        command = [sys.executable, "-m", "gunicorn", "config.wsgi", f"--bind={HOST}:{self.port}", *GUNICORN]
        return _started(self.stack, Service(command, self.folder / "web.log", answers, env=self.environment))

    def start_worker(self) -> Service:
        worker = Service([*MANAGE, "worker"], self.folder / "worker.log", lambda: True, env=self.environment)
        return _started(self.stack, worker)

    def start_redis(self) -> Service:
        [port] = free_ports(1)
        self.environment["REDIS_URL"] = url = f"redis://{HOST}:{port}/0"
        command = [program("redis-server"), "--bind", HOST, "--port", str(port), "--save", ""]
        ping = redis.Redis.from_url(url).ping
        return _started(self.stack, Service(command, self.folder / "redis.log", ping, cwd=self.folder))

    def break_storage(self) -> None:
        """From this instant every read and write of a stored file fails, even in the middle of a request."""
        self._point_storage_at("not-a-folder")

    def mend_storage(self) -> None:
        self._point_storage_at("files")

    def _point_storage_at(self, name: str) -> None:
        link = self.folder / "link"
        link.symlink_to(self.folder / name)
        link.replace(self.folder / "data/media")

    def logged_errors(self) -> list[str]:
        """The web server's lines that are not routine."""
        lines = (self.folder / "web.log").read_text(errors="replace").splitlines()
        return [line for line in lines if '"level": "ERROR"' in line]


@contextmanager
def on_postgresql() -> Iterator[tuple[Installation, Service]]:
    """Unlike the tests' server this one has PostgreSQL's own settings, so each commit waits for the disk."""
    with ExitStack() as stack:
        folder = _folder(stack)
        options: dict[str, Any] = {"cwd": folder}
        if os.geteuid() == 0:  # PostgreSQL refuses to run as root
            nobody = pwd.getpwnam("nobody")
            os.chown(folder, nobody.pw_uid, nobody.pw_gid)
            options |= {"user": nobody.pw_uid, "group": nobody.pw_gid, "extra_groups": []}
        create = [program("initdb"), "-D", "data", "-U", "quakescreen", "-A", "trust", "--locale=C.UTF-8"]
        subprocess.run([*create, "--no-sync"], check=True, stdout=subprocess.DEVNULL, **options)
        [port] = free_ports(1)
        url = f"postgresql://quakescreen@{HOST}:{port}/postgres"

        def accepts() -> bool:
            with psycopg.connect(url):
                return True

        command = [program("postgres"), "-D", "data", "-h", HOST, "-p", str(port), "-k", ""]
        server = Service(command, folder / "postgresql.log", accepts, **options)
        stack.enter_context(server).start()
        stack.callback(_shut_down, server)
        yield Installation(stack, url), server


def _shut_down(postgresql: Service) -> None:
    """Killed, it would leave its shared memory behind."""
    if postgresql.process:
        postgresql.process.send_signal(signal.SIGQUIT)
        postgresql.process.wait()


def _folder(stack: ExitStack) -> Path:
    return Path(stack.enter_context(TemporaryDirectory(prefix="quakescreen-benchmark-")))


def _started(stack: ExitStack, service: Service) -> Service:
    stack.enter_context(service).start()
    return service
