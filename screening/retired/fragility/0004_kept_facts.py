from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("fragility", "0003_made_for")]

    operations = [migrations.AddField("run", "kept_facts", models.JSONField(default=dict))]
