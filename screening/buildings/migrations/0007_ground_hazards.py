from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("buildings", "0006_fill_figures")]

    operations = [
        migrations.AddField("building", "fault_distance_m", models.FloatField(editable=False, null=True)),
        migrations.AddField(
            "building", "landslide_zone", models.CharField(blank=True, default="", editable=False, max_length=7)
        ),
    ]
