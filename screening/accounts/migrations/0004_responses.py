from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("accounts", "0003_after_the_move"),
    ]

    operations = [
        migrations.CreateModel(
            name="VisitCount",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("key", models.CharField(max_length=64, unique=True)),
                ("count", models.PositiveIntegerField(default=0)),
                ("ends_at", models.DateTimeField(db_index=True)),
            ],
        ),
        migrations.AlterField(
            model_name="onetimelink",
            name="role",
            field=models.CharField(
                blank=True,
                choices=[
                    ("surveyor", "Surveyor"),
                    ("officer", "Officer"),
                    ("manager", "Manager"),
                    ("engineer", "Engineer"),
                    ("admin", "Admin"),
                    ("national", "National reader"),
                    ("volunteer", "Volunteer"),
                ],
                max_length=20,
            ),
        ),
        migrations.AlterField(
            model_name="user",
            name="role",
            field=models.CharField(
                choices=[
                    ("surveyor", "Surveyor"),
                    ("officer", "Officer"),
                    ("manager", "Manager"),
                    ("engineer", "Engineer"),
                    ("admin", "Admin"),
                    ("national", "National reader"),
                    ("volunteer", "Volunteer"),
                ],
                max_length=20,
                verbose_name="role",
            ),
        ),
    ]
