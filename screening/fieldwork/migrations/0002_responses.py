import django.db.models.deletion
import uuid
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("buildings", "0017_responses"),
        ("fieldwork", "0001_after_the_move"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Case",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("reference", models.TextField(blank=True, default="")),
                ("name", models.TextField(blank=True)),
                ("block", models.TextField(blank=True, default="")),
                ("address", models.TextField(blank=True)),
                ("province", models.CharField(blank=True, max_length=2)),
                ("district", models.CharField(blank=True, max_length=4)),
                ("latitude", models.FloatField(null=True)),
                ("longitude", models.FloatField(null=True)),
                ("uid", models.UUIDField(default=uuid.uuid4, unique=True)),
                ("unsure", models.BooleanField(default=False)),
                ("collapse_reported", models.BooleanField(default=False)),
                ("priority", models.FloatField(default=0)),
                ("grounds", models.JSONField(default=dict)),
                ("waiting_since", models.DateTimeField(null=True)),
                ("sent_at", models.DateTimeField(null=True)),
                ("inspected_at", models.DateTimeField(null=True)),
                (
                    "building",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="cases",
                        to="buildings.building",
                    ),
                ),
                ("given_to", models.ManyToManyField(related_name="+", to=settings.AUTH_USER_MODEL)),
                (
                    "inspector",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="cases",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "joined_to",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="joined",
                        to="fieldwork.case",
                    ),
                ),
                (
                    "made_for",
                    models.ForeignKey(
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to="buildings.building",
                    ),
                ),
                (
                    "response",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="cases",
                        to="buildings.response",
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Call",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("reference", models.TextField(blank=True, default="")),
                ("name", models.TextField(blank=True)),
                ("block", models.TextField(blank=True, default="")),
                ("address", models.TextField(blank=True)),
                ("province", models.CharField(blank=True, max_length=2)),
                ("district", models.CharField(blank=True, max_length=4)),
                ("latitude", models.FloatField(null=True)),
                ("longitude", models.FloatField(null=True)),
                ("uid", models.UUIDField(default=uuid.uuid4, unique=True)),
                ("ticket", models.TextField(blank=True, default="")),
                ("imported", models.BooleanField(default=False)),
                ("called_at", models.DateTimeField()),
                ("complaint", models.TextField(blank=True)),
                ("caller_name", models.TextField(blank=True)),
                ("caller_phone", models.TextField(blank=True)),
                ("collapse", models.BooleanField(default=False)),
                (
                    "severity",
                    models.PositiveSmallIntegerField(
                        choices=[
                            (0, "Damage not described"),
                            (1, "Cracks"),
                            (2, "Falling parts or other danger"),
                            (3, "Structural damage or leaning"),
                        ],
                        default=0,
                    ),
                ),
                ("people", models.PositiveIntegerField(null=True)),
                ("use", models.CharField(blank=True, default="", max_length=20)),
                ("answered", models.BooleanField(default=False)),
                (
                    "came_from",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to="fieldwork.case",
                    ),
                ),
                (
                    "case",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="calls", to="fieldwork.case"
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="JoinCode",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("token", models.CharField(max_length=32, unique=True)),
                ("expires_at", models.DateTimeField()),
                (
                    "response",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="join_code",
                        to="buildings.response",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Volunteer",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("uid", models.UUIDField(default=uuid.uuid4, unique=True)),
                ("phone", models.TextField()),
                ("licence", models.TextField()),
                ("joined_at", models.DateTimeField(auto_now_add=True)),
                ("admitted_at", models.DateTimeField(null=True)),
                ("admitted_by_name", models.TextField(blank=True)),
                ("removed_at", models.DateTimeField(null=True)),
                (
                    "response",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="volunteers",
                        to="buildings.response",
                    ),
                ),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="volunteering",
                        related_query_name="volunteer",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(fields=("response", "user"), name="volunteer_joins_once")
                ],
            },
        ),
    ]
