from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

import pytest
from django.db import connection
from django.db.models import F
from rest_framework.exceptions import Throttled

from screening.core.api.access import count_request
from screening.core.models import RequestCount
from tests.cast import jpeg
from tests.device import new_survey, send, send_photo

BUILDINGS = "/api/v1/buildings/"


@pytest.mark.both_databases
def test_an_account_waits_out_its_minute_while_its_phone_sends(
    settings, program_of, client_of, surveyor, manager
):
    settings.API_REQUESTS_PER_MINUTE = 2
    api, phone = program_of(surveyor, may_write=True), client_of(surveyor)
    assert [api.get(BUILDINGS).status_code for _ in range(3)] == [200, 200, 429]
    for refusal in (program_of(surveyor).get(BUILDINGS), phone.get(BUILDINGS), send(api, new_survey())):
        assert refusal.status_code == 429
        assert 0 < int(refusal["Retry-After"]) <= 60
    assert program_of(manager).get(BUILDINGS).status_code == 200

    survey = new_survey()
    assert send(phone, survey).status_code == send_photo(phone, survey["uid"], jpeg()).status_code == 201
    for address in ("field/", f"surveys/{survey['uid']}/", f"buildings/{survey['building']}/"):
        assert phone.get(f"/api/v1/{address}").status_code == 200

    for clock_moves in (timedelta(minutes=1), timedelta(hours=-7)):
        RequestCount.objects.update(ends_at=F("ends_at") - clock_moves)
        assert [api.get(BUILDINGS).status_code for _ in range(3)] == [200, 200, 429]
    settings.API_REQUESTS_PER_MINUTE = 0
    assert api.get(BUILDINGS).status_code == 200


@pytest.mark.services
@pytest.mark.django_db(transaction=True)
def test_simultaneous_connections_share_one_limit(settings, manager):
    settings.API_REQUESTS_PER_MINUTE = 15

    def is_let_in(_):
        try:
            count_request(manager)
        except Throttled:
            return False
        finally:
            connection.close()
        return True

    with ThreadPoolExecutor(8) as pool:
        assert sum(pool.map(is_let_in, range(32))) == 15
