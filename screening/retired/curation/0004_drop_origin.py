from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("curation", "0003_follow_merges")]

    operations = [
        migrations.DeleteModel("Origin"),
        migrations.AlterField(
            "overruling",
            "building",
            models.ForeignKey(on_delete=models.CASCADE, related_name="overrulings", to="buildings.building"),
        ),
    ]
