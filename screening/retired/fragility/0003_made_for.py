from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("fragility", "0002_run_model_version")]

    operations = [
        migrations.AddField(
            "run",
            "made_for",
            models.ForeignKey(
                editable=False, null=True, on_delete=models.SET_NULL, related_name="+", to="buildings.building"
            ),
        ),
    ]
