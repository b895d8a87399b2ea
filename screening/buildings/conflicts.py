"""How each version kept aside differs from its survey as that now stands."""

from collections.abc import Callable
from datetime import date
from typing import Any

from django.db.models import OuterRef, Subquery
from django.utils.translation import gettext as _

from codes.facts import FACTS, Facts, display_value
from screening.buildings.models import Building, ConflictingVersion, Outcome, Revision
from screening.core.language import current_language, local_date

Difference = tuple[str, str, str]  # what, in the first version, in the second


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
    ours = answers_of(standing)
    theirs = ours | kept | {"surveyed_on": date.fromisoformat(kept["surveyed_on"])}
    return answer_differences(ours, theirs) + visit_differences(ours, theirs)


def answers_of(revision: Revision) -> dict[str, Any]:
    answers = {
        key: getattr(revision, key) for key in ("facts", "outcome", "members", "position", "campus_name")
    }
    return answers | {"surveyed_on": revision.surveyed_on or revision.survey.surveyed_on}


def visit_differences(first: dict[str, Any], second: dict[str, Any]) -> list[Difference]:
    """The date and the campus, between two versions of one survey."""
    rows = []
    if first["surveyed_on"] != second["surveyed_on"]:
        before, after = (local_date(day) if (day := each["surveyed_on"]) else "–" for each in (first, second))
        rows.append((_("Survey date"), before, after))
    before, after = (each["campus_name"] or each["facts"].get("campus", "–") for each in (first, second))
    if before != after and first["facts"].get("campus") == second["facts"].get("campus"):
        rows.append((FACTS["campus"].label.text(current_language()), before, after))
    return rows


def answer_differences(first: dict[str, Any], second: dict[str, Any]) -> list[Difference]:
    """Both are shaped as `answers_of` gives them."""
    others: list[tuple[str, str, Callable[[Any], str]]] = [
        (_("How the visit ended"), "outcome", lambda outcome: str(Outcome(outcome).label)),
        (_("Columns and walls counted"), "members", _counted),
        (_("How the position was taken"), "position", _taken),
    ]
    rows = [(label, shown(first[key]), shown(second[key])) for label, key, shown in others]
    return fact_differences(first["facts"], second["facts"]) + [row for row in rows if row[1] != row[2]]


def fact_differences(first: Facts, second: Facts) -> list[Difference]:
    language = current_language()
    return [
        (fact.label.text(language), display_value(key, ours, language), display_value(key, theirs, language))
        for key, fact in FACTS.items()
        if (ours := first.get(key)) != (theirs := second.get(key))
    ]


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
