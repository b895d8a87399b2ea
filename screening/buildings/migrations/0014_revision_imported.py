from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("buildings", "0013_risk_figures")]

    operations = [
        migrations.AddField("revision", "imported", models.BooleanField(db_default=False, default=False)),
    ]
