import django.db.models.deletion
import uuid
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("accounts", "0004_responses"),
        ("buildings", "0016_plans"),
        ("hazards", "0004_scenarios"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Inspection",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("uid", models.UUIDField(default=uuid.uuid4, unique=True)),
                ("code", models.CharField(max_length=32, unique=True)),
                ("inspector_name", models.TextField()),
                ("licence", models.TextField(blank=True)),
                ("inspected_at", models.DateTimeField()),
                ("wrong_clock", models.DateTimeField(null=True)),
                ("went_inside", models.BooleanField()),
                ("ratings", models.JSONField()),
                ("note", models.TextField(blank=True)),
                (
                    "notice",
                    models.CharField(
                        choices=[("green", "Green"), ("yellow", "Yellow"), ("red", "Red")], max_length=6
                    ),
                ),
                ("reason", models.TextField(blank=True)),
                ("restrictions", models.TextField(blank=True)),
                ("barricades", models.BooleanField(default=False)),
                ("detailed_evaluation", models.BooleanField(default=False)),
                ("seen", models.JSONField(default=list)),
                ("held", models.BooleanField(default=False)),
                ("stands", models.BooleanField(default=False)),
                ("disputed", models.BooleanField(default=False)),
                ("digest", models.CharField(blank=True, max_length=64)),
                ("uploader_name", models.TextField(blank=True)),
                ("received_at", models.DateTimeField(auto_now_add=True)),
            ],
        ),
        migrations.CreateModel(
            name="InspectionPhoto",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("uid", models.UUIDField(default=uuid.uuid4, unique=True)),
                ("caption", models.TextField(blank=True)),
                ("image", models.FileField(max_length=200, upload_to="")),
                ("thumbnail", models.FileField(max_length=200, upload_to="")),
                ("width", models.PositiveIntegerField()),
                ("height", models.PositiveIntegerField()),
                ("sha256", models.CharField(max_length=64)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="NoticeDecision",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("upheld", models.BooleanField()),
                ("over", models.JSONField(default=list)),
                ("reason", models.TextField()),
                ("author_name", models.TextField()),
                ("created_at", models.DateTimeField(auto_now_add=True)),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Response",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("uid", models.UUIDField(default=uuid.uuid4, unique=True)),
                ("name", models.TextField()),
                ("struck_at", models.DateTimeField()),
                ("authority", models.TextField()),
                ("opened_at", models.DateTimeField(auto_now_add=True)),
                ("opened_by_name", models.TextField()),
                ("closed_at", models.DateTimeField(null=True)),
                ("closed_by_name", models.TextField(blank=True)),
                ("callers_erased_at", models.DateTimeField(null=True)),
            ],
        ),
        migrations.RemoveIndex(
            model_name="building",
            name="building_name",
        ),
        migrations.AddField(
            model_name="building",
            name="notice",
            field=models.CharField(blank=True, db_default="", default="", max_length=6),
        ),
        migrations.AddField(
            model_name="building",
            name="notice_disputed",
            field=models.BooleanField(db_default=False, default=False),
        ),
        migrations.AddField(
            model_name="building",
            name="reinspect_by",
            field=models.DateField(null=True),
        ),
        migrations.AddField(
            model_name="inspection",
            name="building",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE,
                related_name="inspections",
                to="buildings.building",
            ),
        ),
        migrations.AddField(
            model_name="inspection",
            name="inspector",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.SET_NULL,
                related_name="inspections",
                to=settings.AUTH_USER_MODEL,
            ),
        ),
        migrations.AddField(
            model_name="inspection",
            name="made_for",
            field=models.ForeignKey(
                editable=False,
                null=True,
                on_delete=django.db.models.deletion.SET_NULL,
                related_name="+",
                to="buildings.building",
            ),
        ),
        migrations.AddField(
            model_name="inspection",
            name="organisation",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="inspections",
                to="accounts.organisation",
            ),
        ),
        migrations.AddField(
            model_name="building",
            name="inspection",
            field=models.ForeignKey(
                db_index=False,
                null=True,
                on_delete=django.db.models.deletion.SET_NULL,
                related_name="+",
                to="buildings.inspection",
            ),
        ),
        migrations.AddIndex(
            model_name="building",
            index=models.Index(
                condition=models.Q(("inspection__isnull", False)),
                fields=["inspection"],
                name="building_inspected",
            ),
        ),
        migrations.AddIndex(
            model_name="building",
            index=models.Index(
                condition=models.Q(("notice__gt", "")), fields=["notice"], name="building_posted"
            ),
        ),
        migrations.AddField(
            model_name="inspectionphoto",
            name="inspection",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="photos", to="buildings.inspection"
            ),
        ),
        migrations.AddField(
            model_name="noticedecision",
            name="inspection",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE,
                related_name="decisions",
                to="buildings.inspection",
            ),
        ),
        migrations.AddField(
            model_name="response",
            name="organisation",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="responses",
                to="accounts.organisation",
            ),
        ),
        migrations.AddField(
            model_name="response",
            name="scenario",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.SET_NULL,
                related_name="responses",
                to="hazards.scenario",
            ),
        ),
        migrations.AddField(
            model_name="inspection",
            name="response",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="inspections",
                to="buildings.response",
            ),
        ),
        migrations.AddIndex(
            model_name="inspection",
            index=models.Index(fields=["organisation", "-inspected_at", "-id"], name="inspection_by_time"),
        ),
    ]
