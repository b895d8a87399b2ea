"""A small response with one of everything that its board counts."""

from datetime import datetime, time, timedelta
from types import SimpleNamespace

from django.utils import timezone

from screening.fieldwork.models import Call, Case
from tests.cast import make_building
from tests.inspecting import inspect, make_response, make_volunteer

PHAN = {"district": "พาน", "latitude": 19.55, "longitude": 99.74}
CALLER = {"caller_name": "Caller 1", "caller_phone": "0811111111", "complaint": "Ring me about the cracks"}


def day_ago(days):
    return timezone.localdate() - timedelta(days)


def at(days, hour):
    return timezone.make_aware(datetime.combine(day_ago(days), time(hour, 30))).isoformat()


def make_case(response, name, **details):
    place = {"province": "57", "district": "5705", "latitude": 19.6, "longitude": 99.7}
    case = Case.objects.create(response=response, name=name, waiting_since=timezone.now(), **place | details)
    Call.objects.create(case=case, called_at=timezone.now(), **CALLER)
    return case


def make_day(officer):
    organisation = officer.organisation
    response = make_response(organisation)
    eased, argued = (make_building(organisation, name=name) for name in ("Eased", "=Argued"))
    sound = make_building(organisation, name="Sound", **PHAN)
    first = inspect(officer, response, eased, "red", inspected_at=at(10, 23))
    # Half past midnight in Thailand, which is still the day before in UTC.
    inspect(officer, response, eased, "yellow", [first], inspected_at=at(9, 0))
    for notice in ("red", "green"):
        inspect(officer, response, argued, notice, inspected_at=at(9, 12))
    green = inspect(officer, response, sound, "green", inspected_at=at(10, 9))
    make_case(response, "Fallen", collapse_reported=True)
    make_case(response, "Cracked", inspector=officer)
    make_case(response, "Somewhere", province="", district="", latitude=None, longitude=None)
    make_volunteer(response, admitted_at=None)
    return SimpleNamespace(response=response, eased=eased, argued=argued, sound=sound, green=green)
