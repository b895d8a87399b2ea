"""Later migrations of this app must come after the models have moved."""

from django.db import migrations


class Migration(migrations.Migration):
    dependencies = [("hazards", "0001_layers"), ("core", "0001_move_models")]
