"""Inspect as a phone does."""

import secrets
import uuid
from datetime import timedelta

from django.utils import timezone

from screening.accounts.models import Role
from screening.buildings.models import Danger, Response
from screening.fieldwork.inspections.receiving import receive_inspection
from screening.fieldwork.models import Volunteer
from tests.cast import make_user

RATED = {"green": "minor", "yellow": "moderate", "red": "severe"}


def make_response(organisation, name="Test earthquake", **details):
    struck_at = timezone.now() - timedelta(days=60)
    details = {"struck_at": struck_at, "authority": "Test authority", "opened_by_name": "officer"} | details
    return Response.objects.create(organisation=organisation, name=name, **details)


def make_volunteer(response, name="Volunteer 1", **details):
    user = make_user(response.organisation, Role.VOLUNTEER, name)
    details = {"phone": "0800000000", "licence": "TEST 1", "admitted_at": timezone.now()} | details
    Volunteer.objects.create(response=response, user=user, **details)
    return user


def inspection_body(response, building, notice, seen=(), days_ago=0, **changes):
    """`building` is a stored one, or what a phone says of one. `seen` holds inspections or uids."""
    place = building if isinstance(building, dict) else {"uid": str(building.uid), "name": str(building)}
    return {
        "response": str(response.uid),
        "case": None,
        "building": place,
        "code": secrets.token_urlsafe(16),
        "inspected_at": (timezone.now() - timedelta(days=days_ago)).isoformat(),
        "licence": "TEST 1",
        "went_inside": True,
        "ratings": dict.fromkeys(Danger.values, "minor") | {"structure": RATED[notice]},
        "notice": notice,
        "restrictions": "Keep off the stairs" if notice == "yellow" else "",
        "seen": [str(getattr(each, "uid", each)) for each in seen],
    } | changes


def inspect(user, response, building, notice, seen=(), uid=None, **changes):
    body = inspection_body(response, building, notice, seen, **changes)
    inspection, _ = receive_inspection(user, uid or uuid.uuid4(), body)
    if not isinstance(building, dict):
        building.refresh_from_db()
    return inspection
