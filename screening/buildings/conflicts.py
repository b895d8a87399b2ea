"""How each version kept aside differs from its survey as that now stands."""

from datetime import date
from typing import Any

from django.db.models import OuterRef, Subquery
from django.utils.translation import gettext as _

from codes.facts import FACTS, display_value
from screening.buildings.models import Building
from screening.common.language import current_language, local_date
from screening.surveys.models import ConflictingVersion, Outcome, Revision

Difference = tuple[str, str, str]  # what, as it stands, as kept aside


def conflicts_of(building: Building) -> list[dict[str, Any]]:
    last = Revision.objects.filter(survey=OuterRef("survey")).order_by("-number").values("pk")[:1]
    kept = ConflictingVersion.objects.filter(survey__building=building)
    versions = list(kept.annotate(standing=Subquery(last)).order_by("-id"))
    standing = Revision.objects.select_related("survey").in_bulk([each.standing for each in versions])
    return [
        {
            "version": each,
            "standing": standing[each.standing],
            "differences": _differences(standing[each.standing], each.content),
        }
        for each in versions
    ]


def _differences(standing: Revision, kept: dict[str, Any]) -> list[Difference]:
    language = current_language()
    rows = [
        (fact.label.text(language), display_value(key, ours, language), display_value(key, theirs, language))
        for key, fact in FACTS.items()
        if (ours := standing.facts.get(key)) != (theirs := kept["facts"].get(key))
    ]
    day = standing.survey.surveyed_on
    others = [
        (
            _("Survey date"),
            local_date(day) if day else "",
            local_date(date.fromisoformat(kept["surveyed_on"])),
        ),
        (_("How the visit ended"), str(Outcome(standing.outcome).label), str(Outcome(kept["outcome"]).label)),
        (_("Columns and walls counted"), _counted(standing.members), _counted(kept["members"])),
        (_("How the position was taken"), _taken(standing.position), _taken(kept["position"])),
    ]
    return rows + [row for row in others if row[1] != row[2]]


def _counted(members: dict[str, Any]) -> str:
    sizes = {"columns": ("width_cm", "depth_cm"), "walls": ("length_m", "thickness_cm")}
    rows = (
        f"{row.get('count')} × ({row.get(first)} × {row.get(second)})"
        for kind, (first, second) in sizes.items()
        for row in members.get(kind) or ()
    )
    return "; ".join(rows) or "–"


def _taken(position: dict[str, Any]) -> str:
    if position.get("method") != "gps":
        return _("By hand") if position else "–"
    accuracy = position.get("accuracy_m")
    return "GPS" if accuracy is None else _("GPS, ±%(metres).0f m") % {"metres": accuracy}
