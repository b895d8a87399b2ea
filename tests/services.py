"""Reach the servers of scripts/with_services.py, and share a test's database with child processes."""

import os
from contextlib import contextmanager
from urllib.parse import quote, urlsplit
from uuid import uuid4

from django.conf import settings
from django.db import connection

AVAILABLE = "TEST_S3_ENDPOINT" in os.environ
S3_SETTINGS = ("S3_ENDPOINT", "S3_BUCKET", "S3_ACCESS_KEY", "S3_SECRET_KEY")
# These spend their time in a browser or in laying out PDFs, which no database changes.
NOT_REPEATED = (
    "tests/browser/",
    "tests/evidence/test_text_stays_text.py",
    "tests/fuzzing/",
    "tests/screening/portfolio/reports/",
)


def can_affect(test):
    if test.get_closest_marker("sqlite_only"):
        return False
    if test.get_closest_marker("services") or test.get_closest_marker("both_databases"):
        return True
    uses_database = {"db", "transactional_db"} & set(test.fixturenames) or test.get_closest_marker(
        "django_db"
    )
    return bool(uses_database) and not test.nodeid.startswith(NOT_REPEATED)


def app_environment():
    """The whole environment for a child that uses this test's database, data folder and broker."""
    name = str(connection.settings_dict["NAME"])
    return os.environ | {
        "DJANGO_SETTINGS_MODULE": "config.settings",
        "QUAKESCREEN_DATA": str(settings.DATA_DIR),
        "DATABASE_URL": f"sqlite:///{quote(name)}" if connection.vendor == "sqlite" else _url_of(name),
        "REDIS_URL": settings.REDIS_URL,
    }


def s3_environment():
    return {name: os.environ[f"TEST_{name}"] for name in S3_SETTINGS}


@contextmanager
def fresh_database():
    """The URL of a new, empty PostgreSQL database."""
    import psycopg  # slow to import, and most runs use SQLite

    name = f"fresh_{uuid4().hex}"
    with psycopg.connect(os.environ["DATABASE_URL"], autocommit=True) as server:
        server.execute(f"CREATE DATABASE {name}")
        try:
            yield _url_of(name)
        finally:
            server.execute(f"DROP DATABASE {name} WITH (FORCE)")


def _url_of(database):
    return urlsplit(os.environ["DATABASE_URL"])._replace(path=f"/{database}").geturl()
