import re
from datetime import timedelta

import pytest
from django.utils import timezone

from screening.core.models import ApiToken

PAGE = "/api/v1/tokens/"


def test_a_token_stops_at_its_expiry_and_one_without_lasts(client, client_of, officer, monkeypatch):
    def status(secret):
        return client.get("/api/v1/buildings/", headers={"authorization": f"Bearer {secret}"}).status_code

    pages = [client_of(officer).post(PAGE, {"name": "GIS", "days": days}).text for days in ("2", "")]
    brief, lasting = (re.search(r"qs_\w+", page)[0] for page in pages)
    assert client_of(officer).get(PAGE).text.count("Expires ") == 1
    now = timezone.now()
    for days, expected in ((1.9, (200, 200)), (2.1, (401, 200))):
        monkeypatch.setattr(timezone, "now", lambda days=days: now + timedelta(days=days))
        assert (status(brief), status(lasting)) == expected


@pytest.mark.parametrize("days", ["0", "-1", "99999999999", "soon"])
def test_an_impossible_lifetime_makes_no_token(client_of, officer, days):
    assert "is-invalid" in client_of(officer).post(PAGE, {"name": "GIS", "days": days}).text
    assert not ApiToken.objects.exists()
