"""A migrated SQLite file, kept between runs. Migrating takes longer than most tests do."""

import hashlib
import os
import shutil
from pathlib import Path

from django.conf import settings
from django.core.management import call_command
from django.db import connection

from tests.cast import ROOT

CACHE = ROOT / ".pytest_cache" / "migrated"


def schema_hash():
    # The apps also install triggers once migrations have run.
    names = ("[0-9]*.py", "apps.py", "tallies.py")
    migrations = [path for name in names for path in (ROOT / "screening").rglob(name)]
    digest = hashlib.sha256(repr(settings.INSTALLED_APPS).encode())
    for path in sorted([*migrations, ROOT / "requirements-test.txt"]):
        digest.update(str(path.relative_to(ROOT)).encode() + path.read_bytes())
    return digest.hexdigest()[:16]


def use_migrated_sqlite():
    database = Path(connection.settings_dict["TEST"]["NAME"])
    connection.close()
    connection.settings_dict["NAME"] = str(database)
    cached = CACHE / f"{schema_hash()}.sqlite3"
    if cached.exists():
        shutil.copyfile(cached, database)
        return
    call_command("migrate", verbosity=0)
    connection.close()
    CACHE.mkdir(parents=True, exist_ok=True)
    # Renamed into place, because other test processes may be looking for it.
    shutil.copyfile(database, CACHE / f"{os.getpid()}.partial").replace(cached)
