"""Add a backup of an invented organisation, with every kind of record, to the archives that tests restore.

python -m scripts.make_archive_fixture
"""

import os
from importlib import import_module
from itertools import count
from pathlib import Path

import django
from django.core.management import call_command
from django.test.utils import setup_test_environment

ARCHIVES = Path(__file__).resolve().parent.parent / "tests" / "evidence" / "archives"


def main() -> None:
    # These settings keep the database and the files in a new temporary folder, whatever the shell names.
    os.environ.pop("TEST_S3_ENDPOINT", None)
    os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
    django.setup()
    setup_test_environment()
    call_command("migrate", verbosity=0)
    import_module("tests.evidence.builder").build(lambda field: f"ตัวอย่าง {field}")
    ARCHIVES.mkdir(exist_ok=True)
    paths = (ARCHIVES / f"{number:03}.tar" for number in count(1))
    call_command("backup", next(path for path in paths if not path.exists()))


if __name__ == "__main__":
    main()
