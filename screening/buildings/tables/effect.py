"""What another edition would do: the cells that differ, and the buildings whose level would."""

from collections import Counter
from collections.abc import Callable
from typing import Any, NamedTuple

from django.db.models import QuerySet

from codes.editions import Cell, Edition, Key
from screening.buildings.models import Building, State
from screening.buildings.summaries import preview_summaries

BATCH = 250
MOST_LISTED = 500
MOVE_COLUMNS = ("before", "detailed_before", "after", "detailed_after")
VERDICT = ("risk_level", "detailed_evaluation")


class CellChange(NamedTuple):
    key: Key
    before: Cell
    after: Cell

    @property
    def changes_sign(self) -> bool:
        """Whether the cell changes sign, which most often means that a minus sign was lost."""
        return self.before.hundredths * self.after.hundredths < 0


def changed_cells(now: Edition, then: Edition, table: str) -> list[CellChange]:
    after = then.tables[table]
    return [
        CellChange(key, cell, after[key])
        for key, cell in now.tables[table].items()
        if cell.value != after[key].value
    ]


def effect_on(
    buildings: QuerySet[Building],
    now: Edition,
    then: Edition,
    progress: Callable[[int, int], None] = lambda done, total: None,
) -> dict[str, Any]:
    """JSON data. Nothing is stored. Approved buildings are listed first, the rest as room allows."""
    keys = list(buildings.filter(result__isnull=False).order_by("id").values_list("pk", flat=True))
    moves: Counter[tuple[Any, ...]] = Counter()
    listed: list[dict[str, Any]] = []
    approved = 0
    for start in range(0, len(keys), BATCH):
        batch = keys[start : start + BATCH]
        rows = list(Building.objects.filter(pk__in=batch, result__isnull=False).order_by("id"))
        summaries = preview_summaries(rows, then)
        for building in rows:
            before = [getattr(building, name) for name in VERDICT]
            after = [summaries[building.pk].columns[name] for name in VERDICT]
            if after != before:
                moves[*before, *after] += 1
                is_approved = building.state == State.APPROVED
                approved += is_approved
                named = {"uid": str(building.uid), "reference": building.reference, "name": building.name}
                listed.append({**named, "approved": is_approved, **_move(*before, *after)})
        listed = sorted(listed, key=lambda each: not each["approved"])[:MOST_LISTED]
        progress(start + len(batch), len(keys))
    return {
        "editions": [now.name, then.name],
        "checked": len(keys),
        "changed": moves.total(),
        "approved": approved,
        "moves": [{**_move(*move), "count": count} for move, count in moves.most_common()],
        "buildings": listed,
    }


def _move(*values: Any) -> dict[str, Any]:
    return dict(zip(MOVE_COLUMNS, values, strict=True))
