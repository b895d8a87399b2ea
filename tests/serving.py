"""Run `manage.py serve` on a data folder of its own."""

import os
import subprocess
import sys
from contextlib import contextmanager

from tests.cast import ROOT
from tests.processes import free_port, running, wait_for_page

MANAGE = [sys.executable, str(ROOT / "manage.py")]


class Laptop:
    def __init__(self, folder):
        self.data, self.log, self.port = folder / "data", folder / "log", free_port()
        self.site = f"http://127.0.0.1:{self.port}"
        inherited = {name: value for name, value in os.environ.items() if name == "PATH" or "DYLD" in name}
        self.environment = inherited | {"PORT": str(self.port), "QUAKESCREEN_DATA": str(self.data)}

    def manage(self, *arguments, check=True):
        done = subprocess.run([*MANAGE, *arguments], env=self.environment, capture_output=True, text=True)
        assert not (check and done.returncode), done.stderr
        return done

    @contextmanager
    def serving(self, *arguments):
        with running([*MANAGE, "serve", *arguments], self.log, env=self.environment) as process:
            wait_for_page(f"{self.site}/accounts/sign-in/")
            yield process
