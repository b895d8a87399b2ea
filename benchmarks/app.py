"""The app as `manage.py serve` runs it, on a data folder that is thrown away."""

import os
import secrets
import subprocess
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, redirect_stdout
from io import StringIO
from pathlib import Path
from tempfile import TemporaryDirectory

from tests.processes import free_port, running, wait_for_page

MANAGE = [sys.executable, str(Path(__file__).resolve().parent.parent / "manage.py")]
ADD_USER = """
from screening.accounts.models import Organisation, User
organisation, _ = Organisation.objects.get_or_create(name="Benchmark")
user = User(organisation=organisation, role={role!r}, username={role!r}, name={role!r})
user.set_password({password!r})
user.save()
"""


class App:
    def __init__(self, folder: Path) -> None:
        port = free_port()
        self.folder, self.site, self.password = folder, f"http://127.0.0.1:{port}", secrets.token_hex()
        # Nothing else is inherited, so a benchmark cannot reach a real installation's database.
        inherited = {name: value for name, value in os.environ.items() if name == "PATH" or "DYLD" in name}
        self.environment = inherited | {"PORT": str(port), "QUAKESCREEN_DATA": str(folder / "data")}

    def manage(self, *arguments: str) -> str:
        command = [*MANAGE, *arguments]
        return subprocess.run(
            command, env=self.environment, check=True, stdout=subprocess.PIPE, text=True
        ).stdout

    def add_user(self, role: str) -> None:
        """Their username is the role, and their password is `self.password`."""
        self.manage("shell", "-c", ADD_USER.format(role=role, password=self.password))


@contextmanager
def running_app() -> Iterator[App]:
    with TemporaryDirectory(prefix="quakescreen-benchmark-") as folder, ExitStack() as server:
        app = App(Path(folder))
        server.enter_context(running([*MANAGE, "serve"], app.folder / "log", env=app.environment))
        wait_for_page(f"{app.site}/accounts/sign-in/")
        yield app
        with redirect_stdout(StringIO()):  # the server's log is shown only after a failure
            server.close()
