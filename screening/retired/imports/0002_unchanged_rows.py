from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("imports", "0001_imports")]

    operations = [
        # Imports made so far noted none.
        migrations.AddField("import", "unchanged_noted", models.BooleanField(default=False)),
        migrations.AlterField("import", "unchanged_noted", models.BooleanField(default=True)),
        migrations.AlterField("change", "stand_in", models.BigIntegerField(null=True)),
        migrations.AlterField(
            "change",
            "revision",
            models.ForeignKey("surveys.Revision", models.CASCADE, null=True, related_name="+"),
        ),
        migrations.AlterField(
            "change",
            "building",
            models.ForeignKey("buildings.Building", models.CASCADE, db_index=False, related_name="changes"),
        ),
        migrations.AddIndex("change", models.Index(fields=["building", "intake"], name="change_of_building")),
    ]
