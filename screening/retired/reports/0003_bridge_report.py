from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("reports", "0002_pier_report"),
    ]

    operations = [
        migrations.AlterField(
            model_name="issuedreport",
            name="kind",
            field=models.CharField(
                choices=[
                    ("building", "Building report"),
                    ("fema", "FEMA-style data sheet"),
                    ("dpt", "DPT-style data sheet"),
                    ("area", "Area report"),
                    ("bridge", "Bridge report"),
                    ("pier", "Bridge pier report"),
                ],
                max_length=20,
            ),
        ),
    ]
