from django.db import migrations, models

KINDS = [("buildings", "Buildings"), ("bridges", "Bridges")]


class Migration(migrations.Migration):
    dependencies = [("exchange", "0001_after_the_move"), ("bridges", "0005_after_the_move")]

    operations = [
        migrations.AddField(
            "import", "kind", models.CharField(choices=KINDS, default="buildings", max_length=10)
        ),
        migrations.AddField(
            "savedmapping", "kind", models.CharField(choices=KINDS, default="buildings", max_length=10)
        ),
        migrations.RemoveConstraint("savedmapping", "mapping_name_unique"),
        migrations.AddField("importchange", "visit", models.TextField(blank=True, db_default="")),
        migrations.CreateModel(
            "BridgeChange",
            [
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("before", models.JSONField()),
                ("after", models.JSONField()),
                ("bridge", models.ForeignKey("bridges.bridge", models.CASCADE, related_name="+")),
                (
                    "made_by",
                    models.ForeignKey("exchange.import", models.CASCADE, related_name="bridge_changes"),
                ),
            ],
        ),
    ]
