from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("surveys", "0005_review_queue_index")]

    operations = [
        migrations.AddField(
            "survey",
            "made_for",
            models.ForeignKey(
                editable=False, null=True, on_delete=models.SET_NULL, related_name="+", to="buildings.building"
            ),
        ),
        migrations.AddField("result", "schema", models.PositiveSmallIntegerField(default=1)),
        migrations.AddField("result", "kept_facts", models.JSONField(default=dict)),
    ]
