"""What a surveyor's phone keeps for a day with no signal. The number of queries is fixed."""

from collections import defaultdict
from statistics import fmean
from typing import Any

from codes.facts import Facts
from screening.accounts.models import User
from screening.api.serializers import building_json, surveys_json
from screening.assignments.models import Assignment
from screening.buildings.models import Building, Campus
from screening.field.tables import scoring_tables
from screening.surveys.models import Source, State, Survey
from screening.tables.editions import edition_of

MOST_OWN = 1_000
MOST_SURVEYED = 5_000
CAMPUS_FACTS = ("agency", "address", "subdistrict", "province", "district", "use")


def field_pack(user: User) -> dict[str, Any]:
    assigned = Assignment.objects.visible_to(user).open().filter(surveyor=user)
    surveys = Survey.objects.visible_to(user)
    own = surveys.filter(surveyor=user, source=Source.FIELD)
    recent = list(own.select_related("building").order_by("-id")[:MOST_OWN])
    current = surveys_json(surveys.filter(pk__in=assigned.values("building__survey")))
    campuses = defaultdict(list)
    on_campus = Building.objects.shown().filter(campus__in=assigned.values("campus"), result__isnull=False)
    for campus_id, facts in on_campus.order_by("id").values_list("campus", "result__revision__facts"):
        campuses[campus_id].append(facts)

    assignments = []
    for each in assigned.select_related("building", "campus").order_by("id"):
        if each.building:
            target = _building(each.building, current)
        elif each.campus:
            target = _campus(each.campus, campuses[each.campus.pk])
        assignments.append({"uid": each.uid, "note": each.note, **target})
    districts = {each["district"] for each in assignments} | {survey.building.district for survey in recent}
    surveyed = _surveyed(user, districts)
    return {
        "user": {"uid": user.uid, "name": str(user)},
        "tables": scoring_tables(edition_of(user.organisation_id)),
        "assignments": assignments,
        "returned": list(surveys_json(own.filter(state=State.RETURNED)).values()),
        "own": [_own(survey) for survey in recent],
        "surveyed": surveyed[:MOST_SURVEYED],
        "surveyed_complete": len(surveyed) <= MOST_SURVEYED,
    }


def _building(building: Building, surveys: dict[int, dict[str, Any]]) -> dict[str, Any]:
    return {
        "kind": "building",
        "name": str(building),
        **{key: getattr(building, key) for key in ("province", "district", "latitude", "longitude")},
        "building": building_json(building, surveys.get(building.survey_id or 0)),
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


def _own(survey: Survey) -> dict[str, Any]:
    building = survey.building
    return {
        "building": building.uid,
        "survey": survey.uid,
        "name": str(building),
        **{key: getattr(building, key) for key in ("province", "latitude", "longitude")},
        "state": survey.state,
        "outcome": survey.outcome,
    }


def _surveyed(user: User, districts: set[str]) -> list[list[Any]]:
    buildings = Building.objects.visible_to(user).filter(source=Source.FIELD, latitude__isnull=False)
    # A district's code starts with its province's, which leads the index.
    provinces = {code[:2] for code in districts if code}
    rows = buildings.filter(province__in=provinces, district__in=districts).order_by("-id")
    columns = rows.values_list("latitude", "longitude", "uid", "name", "reference")[: MOST_SURVEYED + 1]
    return [[*point, name or reference] for *point, name, reference in columns]
