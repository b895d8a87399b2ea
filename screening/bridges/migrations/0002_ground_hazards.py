from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("bridges", "0001_initial")]

    operations = [
        migrations.AddField("bridge", "fault_distance_m", models.FloatField(editable=False, null=True)),
        migrations.AddField(
            "bridge", "landslide_zone", models.CharField(blank=True, default="", editable=False, max_length=7)
        ),
    ]
