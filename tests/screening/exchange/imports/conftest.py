import pytest

from screening.exchange.building_files import staging
from screening.exchange.imports import plan
from screening.exchange.imports.importing import run_import
from screening.exchange.models import Import


@pytest.fixture
def load(organisation, tmp_path):
    """Import CSV text."""

    def loaded(text, runner=None, into=organisation):
        path = tmp_path / "list.csv"
        path.write_bytes(text if isinstance(text, bytes) else text.encode())
        import_ = Import.objects.create(organisation=into, name=path.name)
        run_import(import_, path, runner)
        return import_

    return loaded


@pytest.fixture
def row_by_row(monkeypatch):
    monkeypatch.setattr(staging, "batches", lambda rows, size=1: plan.batches(rows, 1))


@pytest.fixture
def browser(client_of, officer, settings, tmp_path):
    settings.MEDIA_ROOT = tmp_path
    return client_of(officer)
