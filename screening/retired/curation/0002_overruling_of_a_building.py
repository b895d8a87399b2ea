from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("curation", "0001_curation")]

    operations = [
        migrations.AddField(
            "overruling",
            "made_for",
            models.ForeignKey(
                editable=False, null=True, on_delete=models.SET_NULL, related_name="+", to="buildings.building"
            ),
        ),
        migrations.RemoveConstraint("overruling", "revision_overruled_once"),
        migrations.AddField(
            "overruling",
            "building",
            models.ForeignKey(null=True, on_delete=models.CASCADE, related_name="overrulings", to="buildings.building"),
        ),
        migrations.AlterField(
            "overruling",
            "revision",
            models.ForeignKey(null=True, on_delete=models.SET_NULL, related_name="overrulings", to="surveys.revision"),
        ),
        migrations.AddField("overruling", "facts", models.JSONField(default=dict)),
        migrations.AddField("overruling", "computed_level", models.CharField(default="unknown", max_length=10)),
    ]
