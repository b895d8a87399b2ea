"""Give stored revisions their match keys, and stored buildings their survey priority."""

from collections.abc import Iterator
from typing import Any

import orjson
import zstandard
from django.db import migrations

from codes.survey_priority import survey_priority
from screening.surveys.match_key import match_key


def in_batches(rows: Any) -> Iterator[list[Any]]:
    last = 0
    while batch := list(rows.filter(pk__gt=last).order_by("pk")[:500]):
        yield batch
        last = batch[-1].pk


def fill(apps: Any, schema_editor: Any) -> None:
    alias = schema_editor.connection.alias
    revisions = apps.get_model("surveys", "Revision").objects.using(alias)
    for batch in in_batches(revisions.only("facts")):
        for revision in batch:
            revision.match_key = match_key(revision.facts)
        revisions.bulk_update(batch, ["match_key"])

    buildings = apps.get_model("buildings", "Building").objects.using(alias)
    for batch in in_batches(buildings.exclude(result=None).select_related("result__revision")):
        for building in batch:
            screened = orjson.loads(zstandard.decompress(building.result.packed))
            building.survey_priority = survey_priority(building.result.revision.facts, screened).score
        buildings.bulk_update(batch, ["survey_priority"])


class Migration(migrations.Migration):
    dependencies = [("surveys", "0003_imports"), ("buildings", "0004_imports")]
    operations = [migrations.RunPython(fill, migrations.RunPython.noop)]
