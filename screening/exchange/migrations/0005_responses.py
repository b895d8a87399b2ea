import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("buildings", "0017_responses"),
        ("exchange", "0004_drop_bridge_uploads"),
        ("fieldwork", "0002_responses"),
    ]

    operations = [
        migrations.AddField(
            model_name="import",
            name="calls",
            field=models.ManyToManyField(related_name="imports", to="fieldwork.call"),
        ),
        migrations.AddField(
            model_name="import",
            name="response",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.CASCADE,
                related_name="imports",
                to="buildings.response",
            ),
        ),
        migrations.AlterField(
            model_name="import",
            name="kind",
            field=models.CharField(
                choices=[("buildings", "Buildings"), ("bridges", "Bridges"), ("calls", "Calls")],
                default="buildings",
                max_length=10,
            ),
        ),
        migrations.AlterField(
            model_name="savedmapping",
            name="kind",
            field=models.CharField(
                choices=[("buildings", "Buildings"), ("bridges", "Bridges"), ("calls", "Calls")],
                default="buildings",
                max_length=10,
            ),
        ),
    ]
