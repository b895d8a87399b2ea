"""Empty: every released database already has these columns filled. Backups still name this migration."""

from django.db import migrations


class Migration(migrations.Migration):
    dependencies = [("buildings", "0005_figures")]
