"""The people and buildings that tests share."""

import io
from datetime import date
from pathlib import Path

from django.db import transaction
from PIL import Image

from codes.facts import read_facts
from screening.accounts.models import User
from screening.buildings.models import Building, Source, State, Survey
from screening.buildings.summaries import refresh_building
from screening.buildings.surveys.recording import made_up_reference, store_revision

ROOT = Path(__file__).resolve().parent.parent
SHARED = ROOT.parent / "shared"
PASSWORD = "a long test password"

SCHOOL = {
    "name": "อาคารเรียน 1",
    "province": "เชียงราย",
    "district": "เมืองเชียงราย",
    "latitude": 19.912,
    "longitude": 99.826,
    "use": "school",
    "occupants": 280,
    "storeys": 2,
    "year_built": 1990,
    "building_type": "C3",
    "soft_storey": False,
    "short_columns": True,
    "torsion": False,
}


def make_user(organisation, role, username=None):
    user = User(organisation=organisation, role=role, username=username or role, name=username or role)
    user.set_password(PASSWORD)
    user.save()
    return user


@transaction.atomic
def add_revision(survey, reading, **details):
    """A short cut for arranging a test. To test surveys themselves, send them: see tests/device.py."""
    building = Building.objects.select_for_update().get(pk=survey.building_id)
    revision = store_revision(survey, reading, number=survey.revisions.count() + 1, **details)
    refresh_building(building)
    return revision


def make_building(organisation, facts=SCHOOL, *, surveyor=None, source=Source.FIELD, **changes):
    """A building with one scored survey. A change to None makes that fact unknown."""
    reading = read_facts({**facts, **changes})
    building = Building(organisation=organisation)
    building.reference = reading.facts.get("reference") or made_up_reference(building.uid)
    building.save()
    in_field = source == Source.FIELD
    survey = Survey.objects.create(
        organisation=organisation,
        building=building,
        source=source,
        state=State.SUBMITTED if in_field else State.RECORDED,
        surveyor=surveyor,
        surveyor_name=str(surveyor or ""),
        surveyed_on=date(2025, 3, 28) if in_field else None,
    )
    add_revision(survey, reading)
    building.refresh_from_db()
    return building


def make_campus_record(organisation, name, **changes):
    """A desk record of a whole campus, with a district but no position."""
    facts = {"name": name, "campus": name, "province": "เชียงราย", "district": "พาน"} | changes
    building = make_building(organisation, facts, source=Source.DESK)
    add_revision(building.survey, read_facts(facts), whole_campus=True, extra_columns={"level": "มัธยมศึกษา"})
    building.refresh_from_db()
    return building


def jpeg(colour="steelblue", size=(400, 300), **options):
    buffer = io.BytesIO()
    Image.new("RGB", size, colour).save(buffer, "JPEG", **options)
    return buffer.getvalue()
