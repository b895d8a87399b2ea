import secrets
import uuid
from datetime import timedelta

import pytest
from django.utils import timezone

from screening.buildings.models import Danger, Response
from screening.fieldwork.calls.intake import receive_calls
from screening.fieldwork.calls.reading import read_call
from screening.fieldwork.inspections.receiving import receive_inspection
from screening.fieldwork.models import Call


@pytest.fixture
def response(organisation):
    struck_at = timezone.now() - timedelta(days=3)
    return Response.objects.create(organisation=organisation, name="Test earthquake", struck_at=struck_at)


@pytest.fixture
def call(response):
    """Takes one call, and returns its case."""

    def take(**said):
        made, errors = read_call(response, said, salt=uuid.uuid4().hex)
        assert not errors
        receive_calls(response, [made])
        return Call.objects.get(uid=made.uid).case

    return take


@pytest.fixture
def inspect(response, engineer):
    """Inspects a case as a phone that holds its card would."""

    def send(case, at=None):
        body = {
            "response": response.uid,
            "case": case.uid,
            "collapse_reported": case.collapse_reported,
            "building": {"uid": (case.building or case).uid, "name": "", "latitude": None, "longitude": None},
            "code": secrets.token_urlsafe(16),
            "inspected_at": (at or timezone.now()).isoformat(),
            "went_inside": True,
            "ratings": dict.fromkeys(Danger.values, "minor"),
            "notice": "green",
        }
        inspection, _ = receive_inspection(engineer, uuid.uuid4(), body)
        case.refresh_from_db()
        return inspection

    return send
