import pytest
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.db import connection
from django.db.migrations.executor import MigrationExecutor

from screening.bridges.models import Bridge
from screening.core.models import Job
from screening.exchange.models import Import
from tests.screening.exchange.bridge_files.lists import as_csv, row
from tests.workers import run_here


@pytest.mark.slow
@pytest.mark.both_databases
def test_the_first_releases_uploads_open_and_its_queued_job_runs(transactional_db, engineer, client_of):
    executor = MigrationExecutor(connection)
    latest = executor.loader.graph.leaf_nodes()
    earlier = executor.migrate([("exchange", "0002_kinds_of_list")]).apps
    try:
        uploads = earlier.get_model("exchange", "BridgeUpload").objects
        file = default_storage.save("imports/piers", ContentFile(as_csv(row())))
        queued, done = (
            uploads.create(
                organisation_id=engineer.organisation_id, name="piers.csv", file=file, summary=summary
            )
            for summary in ({}, {"added": 37})
        )
        params = {"upload": str(queued.uid), "mapping": {"fixed": {"route": "118"}}}
        owners = {"organisation": engineer.organisation, "user": engineer}
        Job.objects.create(kind="import_bridges", params=params, queue="short", size=600, total=600, **owners)
    finally:
        MigrationExecutor(connection).migrate(latest)

    run_here(Job.objects.get())
    assert (Bridge.objects.get().route, Import.objects.get(uid=queued.uid).added) == ("118", 1)
    page = client_of(engineer).post(f"/bridge-files/{done.uid}/undo/", follow=True).text
    assert ">37<" in page and "made before bridge imports could be undone" in page
