"""Bring what was left on merged duplicates to the buildings that were kept."""

from django.db import migrations
from django.db.models import F, Max

FINISHED = ("cleared", "retrofitted", "closed")


def mark_origins(apps, editor):
    surveys = apps.get_model("surveys", "Survey").objects
    for survey, building in apps.get_model("curation", "Origin").objects.values_list("survey", "building"):
        surveys.filter(pk=survey).update(made_for=building)
    apps.get_model("tools", "SavedCheck").objects.filter(made_for=F("building")).update(made_for=None)


def attach_overrulings(apps, editor):
    """An engineer who overruled a building again has ended the earlier overruling."""
    last = {}
    for overruling in apps.get_model("curation", "Overruling").objects.order_by("pk"):
        revision, survey = overruling.revision, overruling.revision.survey
        results = revision.results.order_by("pk")
        seen = results.filter(created_at__lte=overruling.created_at).last() or results.first()
        overruling.building_id, overruling.made_for_id = survey.building_id, survey.made_for_id
        overruling.facts, overruling.computed_level = revision.facts, seen.risk_level
        overruling.save()
        home = survey.made_for_id or survey.building_id
        earlier, last[home] = last.get(home), overruling
        if earlier and not earlier.withdrawn_at and not _was_in_force(apps, earlier):
            earlier.withdrawn_at = overruling.created_at
            earlier.save()


def _was_in_force(apps, overruling):
    buildings = apps.get_model("buildings", "Building").objects
    return buildings.filter(pk=overruling.building_id, result__revision=overruling.revision_id).exists()


def move_to_kept(apps, editor):
    merged = apps.get_model("buildings", "Building").objects.exclude(merged_into=None)
    kept_for = dict(merged.order_by("pk").values_list("pk", "merged_into"))
    steps = apps.get_model("dashboard", "FollowUp").objects
    frames = apps.get_model("frames", "Version").objects
    runs = apps.get_model("fragility", "Run").objects
    for duplicate, kept in kept_for.items():
        while kept in kept_for:
            kept = kept_for[kept]
        current = steps.filter(building__in=[duplicate, kept], current=True)
        standing = min(current, key=_urgency, default=None)
        current.exclude(pk=standing and standing.pk).update(current=False)
        steps.filter(building=duplicate).update(building=kept, made_for=duplicate)

        if runs.filter(building=kept, is_latest=True).exists():
            runs.filter(building=duplicate).update(is_latest=False)
        runs.filter(building=duplicate).update(building=kept, made_for=duplicate)

        last = frames.filter(building=kept).aggregate(last=Max("number", default=0))["last"]
        frames.filter(building=duplicate).update(building=kept, made_for=duplicate, number=F("number") + last)


def _urgency(step):
    return (1, -step.pk) if step.stage in FINISHED else (0, step.date.toordinal(), -step.pk)


class Migration(migrations.Migration):
    dependencies = [
        ("curation", "0002_overruling_of_a_building"),
        ("buildings", "0009_summary"),
        ("dashboard", "0002_made_for"),
        ("fragility", "0003_made_for"),
        ("frames", "0002_made_for"),
        ("surveys", "0006_kept_facts"),
        ("tools", "0002_made_for"),
    ]

    operations = [migrations.RunPython(step, migrations.RunPython.noop) for step in (mark_origins, attach_overrulings, move_to_kept)]
