from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("frames", "0002_made_for")]

    operations = [migrations.AddField("version", "kept_facts", models.JSONField(default=dict))]
