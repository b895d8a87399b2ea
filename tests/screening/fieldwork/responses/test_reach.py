"""Every route, as a volunteer."""

import re
from types import SimpleNamespace
from uuid import uuid4

import pytest
from django.urls import get_resolver, resolve
from django.utils import timezone
from django.utils.regex_helper import normalize

from screening.buildings.models import Danger
from screening.fieldwork.calls.cases import give
from screening.fieldwork.models import Call, Case
from tests.evidence.walking import Row, Walker
from tests.screening.fieldwork.responses.hall import sign_in

PUBLIC = {
    *("core:set_language", "core:script_translations", "field:service_worker", "field:manifest"),
    *("accounts:sign_in", "accounts:second_step", "accounts:sign_out", "accounts:forgotten"),
    "accounts:email_sent",
}
# The secret in the address is the key.
BY_SECRET = {
    *("accounts:emailed_reset", "accounts:first_admin", "accounts:invitation", "accounts:reset"),
    *("responses:join", "notices:public"),
}
OWN = {"core:home", "responses:standing", "accounts:profile", "accounts:change_password"}
# The field app's pages are the same for everyone, and hold no records.
APP = {"field:inspections", "field:inspect", "field:work", "field:kept_page", "field:description"}
# These decide for each record, and their own tests say how.
WORK = {"api:inspector_pack", "api:inspection", "api:inspection_photo"}
REDIRECTS = {"api:None"}  # /api/v1/ leads to the API's documentation, which is refused
ALLOWED = PUBLIC | BY_SECRET | OWN | APP | WORK | REDIRECTS
STATES = {"waiting": (), "admitted": ("admit",), "removed": ("admit", "remove"), "ended": ("admit",)}


def routes(entries, prefix=""):
    for entry in entries:
        regex = prefix + entry.pattern.regex.pattern.removeprefix("^")
        if hasattr(entry, "url_patterns"):
            yield from routes(entry.url_patterns, regex)
        else:
            yield regex, entry.callback


def address(regex, uid):
    template, names = normalize(regex)[0]
    values = {}
    for name in names:
        wanted = re.search(rf"\(\?P<{name}>((?:[^()]|\([^()]*\))*)\)", regex)[1]
        samples = (str(uid), "1", "x" * 22, *wanted.split("|"))
        values[name] = next(each for each in samples if re.fullmatch(wanted, each))
    return f"/{template % values}"


def in_state(hall, state):
    browser = hall.volunteer(*STATES[state]).browser
    if state == "ended":
        hall.post("close/")
    return browser


@pytest.mark.parametrize("state", STATES)
def test_a_volunteer_is_refused_everything_else(hall, building, state, settings, tmp_path):
    settings.MEDIA_ROOT = tmp_path
    browser, walker, faults, reached = in_state(hall, state), Walker(SimpleNamespace()), [], set()
    for regex, view in routes(get_resolver().url_patterns):
        uid = hall.response.uid if "responses/" in regex else building.uid if "building" in regex else uuid4()
        path = address(regex, uid)
        match = resolve(path)
        assert match.func is view, path
        name, api = f"{match.namespace}:{match.url_name}", getattr(view, "cls", None)
        reached.add(name)
        for method in api.actions_by_method if api else ("GET", "POST"):
            with walker.visit(browser, Row(method, "", "", "", "", path)) as reply:
                # A 404 would show that the role was let in, and only the record was missing.
                is_right = reply.status_code < 500 if name in ALLOWED else reply.status_code in (403, 405)
                shows = building.name.encode() in reply.data
                if not is_right or shows or reply.changed - {"accounts_visitcount"}:
                    faults.append((method, name, reply.status_code, reply.changed))
    assert faults == []
    assert reached >= ALLOWED


@pytest.mark.parametrize("state", STATES)
def test_a_volunteer_is_shown_no_dead_link(hall, state):
    browser, seen = in_state(hall, state), set()
    pages = [
        browser.get(path, follow=True) for path in ("/", "/accounts/profile/", "/buildings/", "/nowhere/")
    ]
    for page in pages:
        # A script decides which of the field app's links show.
        is_kept = page.request["PATH_INFO"].startswith("/field/")
        for link in set() if is_kept else set(re.findall(r'<a [^>]*href="(/[^"]*)"', page.text)) - seen:
            seen.add(link)
            pages.append(browser.get(link, follow=True))
            assert pages[-1].status_code == 200, (link, page.request["PATH_INFO"])
    assert "/accounts/profile/password/" in seen


@pytest.mark.parametrize("state", STATES)
def test_only_the_admitted_see_their_caller_but_all_once_admitted_can_sign_in_and_send(hall, state):
    volunteer = hall.volunteer(*STATES[state][:1])
    case = Case.objects.create(response=hall.response, name="Hall", waiting_since=timezone.now())
    Call.objects.create(case=case, called_at=timezone.now(), caller_phone="0800000009")
    give([case.pk], volunteer.user)
    made_offline = {
        "response": hall.response.uid,
        "case": case.uid,
        "building": {"uid": case.uid, "name": "Hall", "latitude": None, "longitude": None},
        "code": "x" * 22,
        "inspected_at": timezone.now(),
        "went_inside": False,
        "ratings": dict.fromkeys(Danger.values, "severe"),
        "notice": "red",
        "seen": [],
    }
    if state == "removed":
        hall.post("volunteers/decide/", remove=volunteer.uid)
    if state == "ended":
        hall.post("close/")

    phone = sign_in().client
    assert ("0800000009" in phone.get("/api/v1/field/inspections/").text) == (state == "admitted")
    sent = phone.put(f"/api/v1/inspections/{uuid4()}/", made_offline, "application/json")
    assert sent.status_code == (403 if state == "waiting" else 201), sent.text
