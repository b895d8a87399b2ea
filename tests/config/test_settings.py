import os
import runpy
import subprocess
import sys
from pathlib import Path

import pytest
from django.db import connection

from tests.processes import free_port

ROOT = Path(__file__).parents[2]
KEY = "0123456789abcdef" * 4
PRODUCTION = {"QUAKESCREEN_PRODUCTION": "1", "SECRET_KEY": KEY, "QUAKESCREEN_URL": "https://quake.test"}
BUCKET = {"S3_BUCKET": "photos", "S3_ACCESS_KEY": "access", "S3_SECRET_KEY": "hunter2"}


@pytest.fixture
def read(monkeypatch, tmp_path):
    def settings_from(variables):
        with monkeypatch.context() as patch:
            patch.setattr(os, "environ", {"QUAKESCREEN_DATA": str(tmp_path)} | variables)
            return runpy.run_path(str(ROOT / "config/settings.py"))

    return settings_from


@pytest.fixture
def python(tmp_path):
    def run(*arguments, **variables):
        inherited = {name: value for name, value in os.environ.items() if name == "PATH" or "DYLD" in name}
        environment = inherited | {"QUAKESCREEN_DATA": str(tmp_path)} | variables
        command = [sys.executable, *arguments]
        return subprocess.run(command, cwd=ROOT, env=environment, capture_output=True, text=True, timeout=120)

    return run


@pytest.mark.parametrize(
    ("name", "value", "others"),
    [
        ("DATABASE_URL", "mysql://u:hunter2@db/x", {}),
        ("DATABASE_URL", "postgresql://u:hunter2@db:port/x", {}),
        ("DATABASE_URL", "postgresql://u:hunter2/#@db/x", {}),
        ("DATABASE_URL", "postgresql://u:hunter2@db", {}),
        ("DATABASE_URL", "sqlite://:memory:", {}),
        ("REDIS_URL", "redis:6379", {}),
        ("REDIS_URL", "redis://:hunter2@redis/jobs", {}),
        ("PORT", "eighty", {}),
        ("EMAIL_PORT", "70000", {}),
        ("QUAKESCREEN_PRODUCTION", "true", {}),
        ("QUAKESCREEN_URL", "quake.test", {}),
        ("QUAKESCREEN_URL", "https://quake.test/app", {}),
        ("QUAKESCREEN_URL", "https://[::1", {}),
        ("ALLOWED_HOSTS", "https://quake.test", {}),
        ("S3_SECRET_KEY", "", BUCKET),
        ("S3_BUCKET", "s3://photos", BUCKET),
        ("S3_ENDPOINT", "storage:9000", BUCKET),
        ("SECRET_KEY", "", PRODUCTION),
        ("SECRET_KEY", "hunter2", PRODUCTION),
        ("SECRET_KEY", "a" * 60, PRODUCTION),
        ("QUAKESCREEN_URL", "http://quake.test", PRODUCTION),
        ("QUAKESCREEN_URL", "", PRODUCTION),
        ("QUAKESCREEN_DEBUG", "1", PRODUCTION),
    ],
)
def test_a_bad_setting_is_named_without_its_secret(read, capsys, name, value, others):
    with pytest.raises(SystemExit):
        read(others | {name: value})
    message = capsys.readouterr().err
    assert message.startswith(f"quakescreen cannot start: {name} ")
    assert "hunter2" not in message


def test_an_empty_variable_is_unset(read):
    settings = read(dict.fromkeys(["DATABASE_URL", "REDIS_URL", "EMAIL_PORT", "PORT", *BUCKET], ""))
    assert (settings["EMAIL_PORT"], settings["PUBLIC_URL"]) == (587, "http://localhost:8000")
    assert not settings["SESSION_COOKIE_SECURE"]


def test_an_https_address_is_trusted_and_makes_cookies_secure(read):
    settings = read({"QUAKESCREEN_URL": "https://Quake.test:443/"})
    assert settings["CSRF_TRUSTED_ORIGINS"] == ["https://quake.test"]
    assert "quake.test" in settings["ALLOWED_HOSTS"]
    assert settings["SESSION_COOKIE_SECURE"] and settings["CSRF_COOKIE_SECURE"]


def test_a_database_url_keeps_its_password_and_options(read):
    database = read({"DATABASE_URL": "postgres://u:a%2Fb@db/quake?sslmode=require"})["DATABASES"]["default"]
    assert (database["PASSWORD"], database["OPTIONS"]["sslmode"]) == ("a/b", "require")


@pytest.mark.sqlite_only
def test_sqlite_flushes_every_commit(db):
    with connection.cursor() as cursor:
        pragmas = [cursor.execute(f"PRAGMA {name}").fetchone()[0] for name in ("synchronous", "fullfsync")]
    assert pragmas == [2, 1]


def test_production_passes_the_deployment_check(python):
    checked = python("manage.py", "check", "--deploy", "--fail-level=WARNING", **PRODUCTION)
    assert "no issues (0 silenced)" in checked.stdout, checked.stderr


def test_a_command_stops_with_one_line(python):
    stopped = python("manage.py", "migrate", **PRODUCTION | {"SECRET_KEY": ""})
    assert stopped.returncode != 0
    [line] = stopped.stderr.splitlines()
    assert "SECRET_KEY is needed in production. Make one with" in line


@pytest.mark.parametrize("name", ["QUAKESCREEN_STATIC", "QUAKESCREEN_DATA"])
def test_the_web_server_gives_up_on_an_unusable_folder(python, tmp_path, name):
    (tmp_path / "file").touch()
    serve = ["-m", "gunicorn", "config.wsgi", f"--bind=127.0.0.1:{free_port()}", "--no-control-socket"]
    stopped = python(*serve, **{name: str(tmp_path / "file")})
    assert stopped.returncode != 0
    assert f"cannot start: {name}" in stopped.stderr
    assert "Traceback" not in stopped.stderr


def test_a_web_process_loads_its_heavy_libraries_only_when_it_needs_them(python):
    done = python("manage.py", "shell", "-v0", "-c", "import sys, config.wsgi; print(*sys.modules)")
    loaded = set(done.stdout.split())
    assert "screening.analysis.scenarios.views" in loaded, done.stderr
    assert not {"weasyprint", "scipy", "numba", "pyproj", "PIL", "openpyxl", "xlsxwriter"} & loaded
    assert not {"redis", "cryptography", "segno"} & loaded
