import uuid
from datetime import date

from screening.buildings.models import FORM_VERSION, Building, Campus, Survey
from screening.buildings.surveys.submission import Submission, submit
from tests.cast import SCHOOL


def counts(import_):
    return import_.added, import_.updated, import_.unchanged, import_.refused


def storeys(user):
    return dict(Building.objects.visible_to(user).values_list("reference", "storeys"))


def seen_by(user):
    surveys = Survey.objects.visible_to(user).order_by("pk")
    return (
        list(Building.objects.visible_to(user).order_by("pk").values()),
        list(Campus.objects.visible_to(user).order_by("pk").values()),
        [(survey.pk, survey.latest_revision().pk) for survey in surveys],
    )


def visit(surveyor, building_uid, outcome="surveyed", **facts):
    ids = {"uid": uuid.uuid4(), "revision": uuid.uuid4(), "base_revision": None, "building": building_uid}
    said = {"facts": SCHOOL | facts, "members": {}, "position": {}, "outcome": outcome}
    submit(surveyor, Submission(**ids, **said, form_version=FORM_VERSION, surveyed_on=date(2025, 3, 28)))
