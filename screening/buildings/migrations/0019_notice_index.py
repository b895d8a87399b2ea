from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("buildings", "0018_notices")]

    operations = [
        migrations.RemoveIndex(model_name="building", name="building_name"),
        migrations.AddIndex(
            model_name="building",
            index=models.Index(condition=models.Q(("notice__gt", "")), fields=["notice"], name="building_posted"),
        ),
    ]
