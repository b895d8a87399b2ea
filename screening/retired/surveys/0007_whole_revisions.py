"""Revisions gain their date, campus and photos."""

from typing import Any

from django.db import migrations, models
from django.db.models import OuterRef, Subquery, Value
from django.db.models.functions import Coalesce


def fill(apps: Any, schema_editor: Any) -> None:
    """Only a survey's last date and campus were stored, so all its revisions get those."""
    surveys, revisions, photos = (
        apps.get_model("surveys", name).objects.using(schema_editor.connection.alias)
        for name in ("Survey", "Revision", "Photo")
    )
    survey = surveys.filter(pk=OuterRef("survey"))
    revisions.filter(survey__source="field").update(
        surveyed_on=Subquery(survey.values("surveyed_on")),
        campus_name=Coalesce(Subquery(survey.values("campus__name")), Value(""), output_field=models.TextField()),
    )
    arrived_in = revisions.filter(survey=OuterRef("survey"), created_at__lte=OuterRef("created_at"))
    photos.update(added_in=Coalesce(Subquery(arrived_in.order_by("-number").values("number")[:1]), 1))


class Migration(migrations.Migration):
    dependencies = [("surveys", "0006_kept_facts")]
    operations = [
        migrations.AddField("revision", "surveyed_on", models.DateField(null=True)),
        migrations.AddField("revision", "campus_name", models.TextField(blank=True, default="")),
        migrations.AddField("revision", "photos_only", models.BooleanField(default=False)),
        migrations.AlterField("revision", "form_version", models.PositiveIntegerField(default=2)),
        migrations.AddField("photo", "added_in", models.PositiveIntegerField(default=1)),
        migrations.AddField("photo", "removed_in", models.PositiveIntegerField(null=True)),
        migrations.AddField("photo", "earlier_labels", models.JSONField(default=list)),
        migrations.RunPython(fill, migrations.RunPython.noop),
    ]
