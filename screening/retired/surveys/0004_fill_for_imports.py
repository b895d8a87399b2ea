"""Empty: every released database already has its match keys. Backups still name this migration."""

from django.db import migrations


class Migration(migrations.Migration):
    dependencies = [("surveys", "0003_imports"), ("buildings", "0004_imports")]
