import pytest
from django.utils import timezone

from screening.buildings.models import Building, Revision, TableUpload
from screening.buildings.tables.editions import edition_of
from screening.exchange.building_files import head_start, scoring, staging
from screening.exchange.imports.importing import READ
from screening.exchange.imports.lock import Runner
from screening.exchange.sample_province import SAMPLES
from tests.screening.buildings.tables.test_switching import upload
from tests.screening.exchange.imports.stored import counts, storeys

OWN = {"id", "uid", "created_at", "organisation_id", "import_batch_id", "survey_id", "result_id", "campus_id"}


@pytest.fixture
def scored_early(monkeypatch):
    """The rows that were scored during reading: the first two batches at least, of two rows each."""
    rows, keep = [], head_start.HeadStart.keep_scores

    def noting(self, scores):
        rows.extend(row for row, _ in scores)
        keep(self, scores)

    monkeypatch.setattr(head_start.HeadStart, "keep_scores", noting)
    monkeypatch.setattr(scoring, "WORTH_PROCESSES", 1)
    monkeypatch.setattr(head_start, "ROWS_AT_ONCE", 2)
    monkeypatch.setattr(head_start, "usable_processes", lambda: 2)
    monkeypatch.setattr(staging, "usable_processes", lambda: 1)
    return rows


def stored(organisation):
    buildings = Building.objects.filter(organisation=organisation).order_by("pk")
    return [
        ({name: value for name, value in row.items() if name not in OWN}, each.result.screened)
        for row, each in zip(buildings.values(), buildings, strict=True)
    ]


def test_rows_scored_while_reading_are_stored_as_any_other(load, organisation, outsider, request):
    load(SAMPLES.read_text())
    early = request.getfixturevalue("scored_early")
    load(SAMPLES.read_text(), into=outsider.organisation)
    assert early[:4] == [1, 2, 3, 4]
    assert stored(outsider.organisation) == stored(organisation)


def test_only_additions_use_their_early_scores(load, officer, scored_early):
    load("reference,storeys\nA,1\n")
    assert counts(load("reference,storeys\nA,2\nB,many\nC,3\nC,4\nD,5\n")) == (2, 1, 0, 2)
    assert scored_early == [1, 3]
    assert storeys(officer) == {"A": 2, "C": 3, "D": 5}
    assert Revision.objects.filter(survey__building__reference="A").count() == 2


def test_tables_applied_meanwhile_displace_early_scores(load, admin, client_of, scored_early):
    upload(client_of(admin))

    def apply_once_read(part):
        if part >= READ:
            TableUpload.objects.update(applied_at=timezone.now())

    load("reference,storeys\nA,1\nB,2\n", Runner(apply_once_read))
    assert scored_early == [1, 2]
    editions = {each.result.edition for each in Building.objects.all()}
    assert editions == {edition_of(admin.organisation_id).name}
    assert TableUpload.objects.get().applied_at
