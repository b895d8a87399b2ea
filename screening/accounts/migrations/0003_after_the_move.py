"""Later migrations of this app must come after the models have moved."""

from django.db import migrations


class Migration(migrations.Migration):
    dependencies = [("accounts", "0002_national_role"), ("core", "0001_move_models")]
