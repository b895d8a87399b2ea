import io

import pytest
from django.core.management import call_command


@pytest.fixture
def export(organisation, tmp_path):
    """`export("out.csv")` runs the command and gives the file."""

    def run(name, *arguments, stderr=None):
        path = tmp_path / name
        options = {"organisation": organisation.name, "stdout": io.StringIO(), "stderr": stderr}
        call_command("export_inventory", path, *arguments, **options)
        return path

    return run
