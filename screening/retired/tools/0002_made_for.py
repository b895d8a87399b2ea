from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("tools", "0001_initial")]

    operations = [
        migrations.AlterField(
            "savedcheck",
            "made_for",
            models.ForeignKey(
                editable=False, null=True, on_delete=models.SET_NULL, related_name="+", to="buildings.building"
            ),
        ),
    ]
