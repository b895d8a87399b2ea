"""What a surveyor's phone keeps for a day with no signal. The number of queries is fixed."""

import hashlib
from collections import defaultdict
from statistics import fmean
from typing import Any

import orjson
from django.db.models import Case, Count, F, Max, OuterRef, Q, QuerySet, Subquery, When
from django.db.models.functions import Coalesce
from django.utils import timezone

from codes.facts import Facts
from screening.accounts.models import User
from screening.buildings.api.surveys import surveys_json
from screening.buildings.kept_facts import with_kept
from screening.buildings.models import (
    Assignment,
    Building,
    Campus,
    Outcome,
    Photo,
    Review,
    Revision,
    Source,
    Survey,
)
from screening.buildings.surveys.send_backs import unanswered
from screening.buildings.tables.editions import edition_of
from screening.fieldwork.assignments.queue import visits_to
from screening.fieldwork.offline.tables import scoring_tables
from screening.fieldwork.responses.inspectors import responses_of

MOST_OWN = 1_000
MOST_SURVEYED = 5_000
CAMPUS_FACTS = ("agency", "address", "subdistrict", "province", "district", "use")
# What a building's row still holds when none of its surveys counts.
ROW_FACTS = ("name", "province", "district", "latitude", "longitude", "damage_state")


class Pack:
    """Describing the assignments is nearly all of the cost, so `etag` is worked out without doing so."""

    def __init__(self, user: User) -> None:
        self.user = user
        self.assigned = Assignment.objects.visible_to(user).open().filter(surveyor=user)
        self.buildings = Building.objects.filter(pk__in=self.assigned.values("building"))
        self.campuses = Campus.objects.filter(pk__in=self.assigned.values("campus"))
        self.on_campus = Building.objects.shown().filter(campus__in=self.campuses).order_by("id")
        self.visits = _campus_visits(self.campuses)

        own = Survey.objects.visible_to(user).filter(surveyor=user, source=Source.FIELD)
        districts = {
            *self.buildings.values_list("district", flat=True).distinct(),
            *self.campuses.values_list("district", flat=True).distinct(),
            *own.order_by("-id").values_list("building__district", flat=True)[:MOST_OWN],
        }
        surveyed = _surveyed(user, districts)
        self.rest = {
            "user": {"uid": user.uid, "name": str(user)},
            "tables": scoring_tables(edition_of(user.organisation_id)),
            "responding": responses_of(user).exists(),
            "returned": list(surveys_json(unanswered(own), self.user).values()),
            "own": _own(own),
            "surveyed": surveyed[:MOST_SURVEYED],
            "surveyed_complete": len(surveyed) <= MOST_SURVEYED,
        }

    def etag(self) -> str:
        of_buildings = Q(survey__building__in=self.assigned.values("building"))
        columns = ("id", "survey", "result", "reference", "campus", *ROW_FACTS)
        state = [
            timezone.localdate(),  # a new release's pack reaches every phone within a day
            self.rest,
            self.visits,
            list(self.assigned.order_by("id").values_list("id", "building", "campus")),
            list(self.buildings.order_by("id").values_list(*columns)),
            list(self.on_campus.values_list("id", "campus", "result")),
            list(
                Photo.objects.filter(of_buildings)
                .order_by("id")
                .values_list("id", "tag", "caption", "removed_in")
            ),
            # Their rows never change, so a count and the last key tell whether any came or went.
            *(
                model.objects.filter(of_buildings).aggregate(Count("id"), Max("id"))
                for model in (Revision, Review)
            ),
        ]
        return f'"{hashlib.sha256(orjson.dumps(state, option=orjson.OPT_NON_STR_KEYS)).hexdigest()}"'

    def content(self) -> dict[str, Any]:
        buildings = known_buildings(self.buildings, self.user)
        stated, records = defaultdict(list), {}
        scored = self.on_campus.filter(result__isnull=False)
        for campus_id, facts in scored.values_list("campus", "result__revision__facts"):
            stated[campus_id].append(facts)
        for campus_id, uid in self.on_campus.filter(whole_campus=True).reverse().values_list("campus", "uid"):
            records[campus_id] = uid

        assignments = []
        for each in self.assigned.select_related("building", "campus").order_by("id"):
            if each.building and each.building.pk in buildings:
                target = _building(each.building, buildings[each.building.pk])
            elif campus := each.campus:
                target = _campus(campus, stated[campus.pk])
                target["campus"] |= {"record": records.get(campus.pk), "visits": self.visits[campus.pk]}
            else:
                continue  # assigned between the two queries: the next pack has it
            assignments.append({"uid": each.uid, "note": each.note, **target})
        return {**self.rest, "assignments": assignments}


def known_buildings(buildings: QuerySet[Building], reader: User) -> dict[int, dict[str, Any]]:
    """By key, what a new survey of each starts from.

    That is its current survey, or else the last one sent back, or else the last visit. Facts that the
    building has from its other records are added to that survey's.
    """
    fullest = Survey.objects.filter(building=OuterRef("pk")).order_by(
        Case(When(outcome=Outcome.SURVEYED, then=0), default=1), "-id"
    )
    buildings = buildings.annotate(start=Coalesce("survey", Subquery(fullest.values("pk")[:1])))
    surveys = surveys_json(Survey.objects.filter(pk__in=buildings.values("start")), reader)
    known = {}
    for building in buildings.select_related("campus").annotate(kept=F("result__kept_facts")):
        if survey := surveys.get(building.start):
            kept = _row_facts(building) if building.kept is None else building.kept
            survey["facts"] = with_kept(survey["facts"], kept)
        known[building.pk] = building_json(building, survey)
    return known


def _row_facts(building: Building) -> Facts:
    facts = {key: getattr(building, key) for key in ROW_FACTS}
    facts["campus"] = building.campus and building.campus.name
    return {key: value for key, value in facts.items() if value not in (None, "")}


def _building(building: Building, known: dict[str, Any]) -> dict[str, Any]:
    return {
        "kind": "building",
        "name": str(building),
        **{key: getattr(building, key) for key in ("province", "district", "latitude", "longitude")},
        "building": known,
        "campus": None,
    }


def _campus(campus: Campus, buildings: list[Facts]) -> dict[str, Any]:
    """Prefills only what no two of its buildings state differently."""
    stated = {key: {facts[key] for facts in buildings if key in facts} for key in CAMPUS_FACTS}
    shared = {key: values.pop() for key, values in stated.items() if len(values) == 1}
    place = {"province": campus.province, "district": campus.district}
    shared |= {"campus": campus.name} | {key: code for key, code in place.items() if code}
    located = [facts for facts in buildings if "latitude" in facts]
    return {
        "kind": "campus",
        "name": campus.name,
        **place,
        **{
            key: fmean(each[key] for each in located) if located else None
            for key in ("latitude", "longitude")
        },
        "building": None,
        "campus": {"uid": campus.uid, "name": campus.name, "facts": shared},
    }


def _campus_visits(campuses: QuerySet[Campus]) -> defaultdict[int, list[dict[str, Any]]]:
    rows = visits_to(campuses).values_list(
        "building__campus", "uid", "building__name", "building__reference", "outcome", "surveyed_on"
    )
    visits = defaultdict(list)
    for campus_id, uid, name, reference, outcome, day in rows:
        visits[campus_id].append(
            {"survey": uid, "name": name or reference, "outcome": outcome, "surveyed_on": day}
        )
    return visits


def _own(surveys: QuerySet[Survey]) -> list[dict[str, Any]]:
    place = ("province", "latitude", "longitude")
    of_building = [f"building__{key}" for key in ("uid", "name", "reference", *place)]
    return [
        {
            "building": row["building__uid"],
            "survey": row["uid"],
            "name": row["building__name"] or row["building__reference"],
            **{key: row[f"building__{key}"] for key in place},
            "state": row["state"],
            "outcome": row["outcome"],
        }
        for row in surveys.order_by("-id").values("uid", "state", "outcome", *of_building)[:MOST_OWN]
    ]


def _surveyed(user: User, districts: set[str]) -> list[list[Any]]:
    buildings = Building.objects.visible_to(user).filter(source=Source.FIELD, latitude__isnull=False)
    # A district's code starts with its province's, which leads the index.
    provinces = {code[:2] for code in districts if code}
    rows = buildings.filter(province__in=provinces, district__in=districts).order_by("-id")
    columns = rows.values_list("latitude", "longitude", "uid", "name", "reference")[: MOST_SURVEYED + 1]
    return [[*point, name or reference] for *point, name, reference in columns]


def building_json(building: Building, survey: dict[str, Any] | None) -> dict[str, Any]:
    return {
        "uid": building.uid,
        "reference": building.reference,
        "url": building.get_absolute_url(),
        "survey": survey,
    }
