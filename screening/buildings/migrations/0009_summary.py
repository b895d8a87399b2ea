import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    """The new columns are filled by rebuilding every summary once all migrations have run."""

    dependencies = [("buildings", "0008_smaller_blocks"), ("curation", "0001_curation")]

    operations = [
        migrations.RemoveIndex("building", "building_overruled"),
        migrations.RemoveField("building", "overruled_revision"),
        migrations.AddField("building", "schema", models.PositiveSmallIntegerField(default=0)),
        migrations.AddField("building", "damage_state", models.CharField(blank=True, default="", max_length=10)),
        migrations.AddField("building", "second_look", models.BooleanField(default=False)),
        migrations.AddField(
            "building",
            "left_out",
            models.CharField(
                blank=True,
                choices=[("demolished", "Demolished"), ("campus", "Counted with its campus's buildings")],
                default="",
                max_length=10,
            ),
        ),
        migrations.AddField(
            "building",
            "overruling",
            models.ForeignKey(
                db_index=False,
                null=True,
                on_delete=django.db.models.deletion.SET_NULL,
                related_name="+",
                to="curation.overruling",
            ),
        ),
        migrations.AddIndex(
            "building",
            models.Index(condition=models.Q(("overruling__isnull", False)), fields=["overruling"], name="building_ruled"),
        ),
    ]
