"""Later migrations of this app must come after the models have moved."""

from django.db import migrations


class Migration(migrations.Migration):
    dependencies = [("bridges", "0004_pier_held"), ("core", "0001_move_models")]
