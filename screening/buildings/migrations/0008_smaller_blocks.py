from django.apps.registry import Apps
from django.db import migrations
from django.db.backends.base.schema import BaseDatabaseSchemaEditor
from django.db.models import F

BLOCK_SIZE = 256


def stamp_every_block(apps: Apps, editor: BaseDatabaseSchemaEditor) -> None:
    """Stamps made for blocks of 4,096 ids cover only the first of the smaller blocks."""
    building, stamp = (apps.get_model("buildings", name) for name in ("Building", "Stamp"))
    blocks = set(building.objects.order_by().values_list(F("pk") / BLOCK_SIZE, flat=True))
    unstamped = blocks - set(stamp.objects.values_list("block", flat=True))
    stamp.objects.bulk_create(stamp(block=block) for block in unstamped)


class Migration(migrations.Migration):
    dependencies = [("buildings", "0007_ground_hazards")]
    operations = [migrations.RunPython(stamp_every_block, migrations.RunPython.noop)]
