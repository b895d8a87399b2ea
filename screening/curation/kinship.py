"""How merged buildings lead to one another. A kept building may itself be merged later."""

from django.db.models import Q

from screening.buildings.models import Building
from screening.curation.models import Removal


def kept_for(building: Building, lock: bool = False) -> Building:
    """The building that holds this one's surveys: itself, unless it was merged."""
    rows = Building.objects.select_for_update() if lock else Building.objects.all()
    while building.merged_into_id:
        building = rows.get(pk=building.merged_into_id)
    return building


def family(building: Building) -> set[int]:
    """Its key, and those of all that are merged into it."""
    found = newest = {building.pk}
    while newest := set(Building.objects.filter(merged_into__in=newest).values_list("pk", flat=True)):
        found = found | newest
    return found


def ever_joined(building: Building) -> set[int]:
    """Its key, and those that a merge tied to it, undone or not: a phone may remember either state."""
    found: set[int] = set()
    newest = {building.pk}
    while newest:
        found |= newest
        merges = Removal.objects.filter(Q(building__in=newest) | Q(kept__in=newest)).exclude(kept=None)
        newest = {key for pair in merges.values_list("building", "kept") for key in pair} - found
    return found
