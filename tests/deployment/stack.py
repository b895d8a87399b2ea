"""The containers' commands as plain processes. Only addresses and folders differ."""

import json
import os
import re
import shutil
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path
from urllib.parse import urlsplit

from tests.deployment.rendering import REQUIRED, ROOT, dockerfile, rendered_services
from tests.processes import free_port, running, wait_until


class Stack(ExitStack):
    def __init__(self, folder, database_url):
        super().__init__()
        self.folder = folder
        self.app = folder / "app"
        self.services = rendered_services(folder)
        self.processes = {}
        ports = set()
        while len(ports) < 5:
            ports.add(free_port())
        web, redis, health, self.http_port, https = ports
        self.url = f"https://localhost:{https}"
        self.root_certificate = folder / "caddy/caddy/pki/authorities/local/root.crt"
        self.local_names = {
            self.services["web"]["environment"]["DATABASE_URL"]: database_url,
            "--port=5432": f"--port={urlsplit(database_url).port}",
            "redis:6379": f"127.0.0.1:{redis}",
            "6379": str(redis),
            **dict.fromkeys(["0.0.0.0:8000", "127.0.0.1:8000", "web:8000"], f"127.0.0.1:{web}"),
            "127.0.0.1:2020": f"127.0.0.1:{health}",
            f"https://{REQUIRED['QUAKESCREEN_DOMAIN']}": self.url,
            "/etc/caddy/Caddyfile": str(ROOT / "Caddyfile"),
            "/app": str(self.app),
            "/data": str(folder / "data"),
        }
        self.extra_arguments = {"redis": ["--bind", "127.0.0.1", "--port", str(redis)]}
        self.caddy_environment = {
            "CADDY_BIND": "127.0.0.1",
            "CADDY_HTTP_PORT": str(self.http_port),
            "CADDY_HTTPS_PORT": str(https),
            "CADDY_HEALTH_PORT": str(health),
            "XDG_DATA_HOME": str(folder / "caddy"),
        }
        self.image_environment = {}

    def localised(self, text):
        return re.sub("|".join(map(re.escape, self.local_names)), lambda m: self.local_names[m[0]], text)

    def build(self):
        """The Dockerfile's own steps, but for installing packages: this Python has the locked ones."""
        self.app.mkdir()
        for name, words in dockerfile():
            if name == "ENV":
                self.image_environment |= dict(word.split("=", 1) for word in words)
            elif name == "COPY":
                for source in words[:-1]:
                    self.copy(ROOT / source, self.app / words[-1])
            elif name == "RUN" and words[0] == "python":
                environment = self.environment(self.image_environment)
                subprocess.run(words, cwd=self.app, env=environment, check=True)
            elif name == "CMD":
                self.image_command = words

    @staticmethod
    def copy(source, target):
        if source.is_dir():
            shutil.copytree(source, target, ignore=shutil.ignore_patterns("__pycache__", "*.mo"))
        else:
            shutil.copy(source, target)

    def environment(self, values):
        path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
        given = {name: self.localised(value) for name, value in values.items() if value is not None}
        return {"PATH": path, "HOME": str(self.folder)} | given

    def options(self, name):
        service = self.services[name]
        if "build" in service:
            return {"cwd": self.app, "env": self.environment(self.image_environment | service["environment"])}
        environment = self.environment(service["environment"])
        return {"cwd": self.folder, "env": environment | (self.caddy_environment if name == "caddy" else {})}

    def command(self, name):
        return self.services[name]["command"] or self.image_command

    def run(self, name, *command):
        """As `docker compose run` would."""
        words = [self.localised(word) for word in command or self.command(name)]
        return subprocess.run(words, capture_output=True, text=True, timeout=120, **self.options(name))

    def manage(self, *arguments):
        result = self.run("web", "python", "manage.py", *arguments)
        assert result.returncode == 0, result.stderr
        return result.stdout

    def start(self, name):
        if name == "caddy":
            self.require_private_caddy()
        words = [self.localised(word) for word in self.command(name)] + self.extra_arguments.get(name, [])
        self.processes[name] = self.enter_context(running(words, self.log(name), **self.options(name)))

    def require_private_caddy(self):
        """Before it starts: loopback only, and no change to this machine's trusted roots."""
        config = json.loads(self.run("caddy", "caddy", "adapt", "--config", "/etc/caddy/Caddyfile").stdout)
        servers = config["apps"]["http"]["servers"].values()
        assert all(address.startswith("127.0.0.1:") for server in servers for address in server["listen"])
        assert config["admin"]["disabled"]
        assert config["apps"]["pki"]["certificate_authorities"]["local"]["install_trust"] is False

    def stop(self, name):
        self.processes[name].terminate()
        self.processes[name].wait(60)

    def log(self, name):
        return self.folder / f"{name}.log"

    def is_healthy(self, name):
        _, *command = self.services[name]["healthcheck"]["test"]
        return self.run(name, *command).returncode == 0

    def wait_for(self, name):
        def healthy():
            assert name not in self.processes or self.processes[name].poll() is None, f"{name} ended"
            return self.is_healthy(name)

        wait_until(healthy)

    def up(self):
        self.start("redis")
        self.wait_for("postgres")
        self.wait_for("redis")
        migrated = self.run("migrate")
        assert migrated.returncode == 0, migrated.stderr
        lasting = ["web", "worker-short", "worker-long", "caddy"]
        for name in lasting:
            self.start(name)
        for name in lasting:
            self.wait_for(name)
