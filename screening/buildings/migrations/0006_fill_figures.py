import orjson
import zstandard
from django.apps.registry import Apps
from django.db import migrations
from django.db.backends.base.schema import BaseDatabaseSchemaEditor

from screening.buildings.stamps import BLOCK_SIZE
from screening.surveys.current import summary_fields

FILLED = (
    *("level_fema", "level_dpt", "level_nrc", "level_ncree", "level_tohoku", "level_ruggieri"),
    *("computed_level", "hazard", "regulation_gap", "rank_score", "rank_tie"),
)


def fill(apps: Apps, editor: BaseDatabaseSchemaEditor) -> None:
    buildings, stamps = (apps.get_model("buildings", name).objects for name in ("Building", "Stamp"))
    columns = ", ".join(f"{name} = %s" for name in (*FILLED, "surveyor_name"))
    read = ("pk", "result__revision__facts", "result__packed", "survey__surveyor_name")
    for block in sorted({pk // BLOCK_SIZE for pk in buildings.values_list("pk", flat=True).iterator()}):
        scored = buildings.filter(
            pk__gte=block * BLOCK_SIZE, pk__lt=(block + 1) * BLOCK_SIZE, result__isnull=False
        )
        rows = []
        for pk, facts, packed, surveyor in scored.values_list(*read).iterator(200):
            summary = summary_fields(facts, orjson.loads(zstandard.decompress(packed)))
            rows.append([*(summary[name] for name in FILLED), surveyor or "", pk])
        with editor.connection.cursor() as cursor:
            cursor.executemany(f"UPDATE buildings_building SET {columns} WHERE id = %s", rows)
        stamps.create(block=block)


class Migration(migrations.Migration):
    dependencies = [("buildings", "0005_figures")]
    operations = [migrations.RunPython(fill, migrations.RunPython.noop)]
