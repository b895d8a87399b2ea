"""Bring saved checks up to date with their calculators."""

from django.db import transaction

from codes.ground.fault_zone import fault_zone
from screening.buildings.models import Building
from screening.buildings.summaries import refresh_building
from screening.tools.models import SavedCheck

AUTHOR = "quakescreen"


@transaction.atomic
def recheck_fault_zones() -> set[int]:
    """Gives the keys of the buildings that have a new check.

    A result without `applies` took the building to be inside the fault zone, however far the trace. One with
    no distance stands, since the form leaves that empty for a trace too near to measure on the map.
    """
    changed = set()
    checks = SavedCheck.objects.filter(tool="fault-zone")
    for old in list(checks.counting().exclude(outcome="").exclude(result__has_key="applies")):
        if old.inputs["building"].get("distance_to_trace_m") is None:
            continue
        # An engineer who withdrew the new check has chosen the old one.
        if checks.filter(building=old.building_id, author_name=AUTHOR, inputs=old.inputs).exists():
            continue
        result = fault_zone(old.inputs)
        if result["outcome"] != old.outcome:
            kept = ("building_id", "made_for_id", "revision_id", "tool", "inputs", "notes")
            SavedCheck.objects.create(
                **{name: getattr(old, name) for name in kept},
                result=result,
                outcome=result["outcome"],
                author_name=AUTHOR,
            )
            changed.add(old.building_id)
    for key in changed:
        refresh_building(Building.objects.get(pk=key))
    return changed
