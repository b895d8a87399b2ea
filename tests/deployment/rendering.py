"""What Compose and the Dockerfile say to run."""

import json
import os
import shlex
import subprocess
from pathlib import Path

ROOT = Path(__file__).parents[2]
REQUIRED = {
    "QUAKESCREEN_DOMAIN": "localhost",
    "SECRET_KEY": "0123456789abcdef" * 4,
    "POSTGRES_PASSWORD": "postgres-test-password",
    "REDIS_PASSWORD": "redis-test-password",
}


def compose_config(folder, values):
    """Compose's verdict on .env.example, filled in with these values. It needs no engine."""
    settings = folder / ".env"
    filled = "".join(f"{name}={value}\n" for name, value in values.items())
    settings.write_text((ROOT / ".env.example").read_text() + filled)
    return subprocess.run(
        ["docker-compose", "--env-file", settings, "config", "--format", "json"],
        cwd=ROOT,
        env={"PATH": os.environ["PATH"], "HOME": str(folder)},
        capture_output=True,
        text=True,
    )


def rendered_services(folder, **values):
    result = compose_config(folder, REQUIRED | values)
    assert (result.returncode, result.stderr) == (0, "")
    return json.loads(result.stdout)["services"]


def dockerfile():
    """Each instruction's name and words, in order."""
    for line in (ROOT / "Dockerfile").read_text().replace("\\\n", " ").splitlines():
        if line and not line.startswith("#"):
            name, rest = line.split(maxsplit=1)
            yield name, json.loads(rest) if rest.startswith("[") else shlex.split(rest)
