"""Runs inside the app: opens a response, and afterwards compares it with the phones' ledger."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from datetime import datetime
from typing import Any

from benchmarks.fleet import material
from benchmarks.fleet.audit import job_faults, photo_faults
from benchmarks.fleet.ledger import Ledger
from screening.accounts.models import Role, User
from screening.buildings.models import Building, Inspection, InspectionPhoto, Response
from screening.core.models import Job
from screening.fieldwork.calls.dispatching import divide
from screening.fieldwork.calls.intake import receive_calls
from screening.fieldwork.calls.reading import read_call
from screening.fieldwork.models import Call, Case, Volunteer

STRUCK_AT = datetime.fromisoformat("2025-03-28T13:20:00+07:00")
STRICTNESS = ["green", "yellow", "red"]


def prepare(buildings: int) -> tuple[str, dict[str, str]]:
    """One call for each building, divided among the volunteers. Gives the uids of the response and cases."""
    people = list(User.objects.filter(role=Role.VOLUNTEER).order_by("pk"))
    response = Response.objects.create(organisation=people[0].organisation, name="Drill", struck_at=STRUCK_AT)
    Volunteer.objects.bulk_create(
        Volunteer(response=response, user=each, admitted_at=STRUCK_AT) for each in people
    )
    receive_calls(
        response, [read_call(response, material.call(each, str(each)))[0] for each in range(buildings)]
    )
    divide(response, response.cases.all(), people)
    for first, second in zip(people[::2], people[1::2], strict=False):  # as if reassigned with no signal
        second_had = (Case.given_to.through(case=case, user=second) for case in first.cases.all())
        Case.given_to.through.objects.bulk_create(second_had)
    return str(response.uid), _cases_by_ticket()


def audit(noted: dict[str, Any], board: str) -> dict[str, Any]:
    """`board` is the board's page, read when every outbox was empty."""
    ledger = Ledger(**noted)
    standing = _standing(ledger)
    problems = [
        *_inspections(ledger),
        *_buildings(standing),
        *_cases(ledger, standing),
        *_board(ledger, standing, board),
        *photo_faults(ledger, InspectionPhoto, "inspection"),
        *job_faults(ledger, have_ended=True),
    ]
    return {
        "problems": problems,
        "buildings": len(standing),
        "disputed": sum(disputed for _, disputed in standing.values()),
        "jobs_run_again": Job.objects.filter(attempts__gt=1).count(),
    }


def _standing(ledger: Ledger) -> dict[str, tuple[str, bool]]:
    """Each building's notice, and whether it is disputed, from the ledger and none of the product's code.

    The latest inspection stands. Of those that no other had seen, the stricter stands and an officer decides.
    """
    seen = {uid for sent in ledger.inspections.values() for uid in sent["seen"]}
    latest = defaultdict(set)
    for uid, sent in ledger.inspections.items():
        if uid not in seen:
            latest[sent["building"]["uid"]].add(sent["notice"])
    return {uid: (max(notices, key=STRICTNESS.index), len(notices) > 1) for uid, notices in latest.items()}


def _inspections(ledger: Ledger) -> Iterator[str]:
    """A uid is unique, so a second copy would show as an inspection that no phone sent."""
    stored = set()
    linked = ("building__uid", "inspector__uid", "response__uid")
    for row in Inspection.objects.values(*(field.name for field in Inspection._meta.fields), *linked):
        stored.add(uid := str(row["uid"]))
        if (sent := ledger.inspections.get(uid)) is None:
            yield f"Inspection {uid} is stored, but no phone sent it"
            continue
        row |= {key.removesuffix("__uid"): str(row[key]) for key in linked}
        when = datetime.fromisoformat(sent["inspected_at"])
        wanted = sent | {
            "building": sent["building"]["uid"],
            "inspected_at": when,
            "seen": sorted(sent["seen"]),
        }
        if wrong := [key for key in wanted.keys() - {"case"} if row[key] != wanted[key]]:
            yield f"Inspection {uid} is not as it was sent: {wrong}"
    for uid in set(ledger.acknowledged_inspections) - stored:
        yield f"Inspection {uid} was acknowledged, but is lost"


def _buildings(standing: dict[str, tuple[str, bool]]) -> Iterator[str]:
    for uid, *shown in Building.objects.values_list("uid", "notice", "notice_disputed"):
        if str(uid) not in standing:
            yield f"Building {uid} is stored, but no phone inspected it"
        elif tuple(shown) != standing[str(uid)]:
            yield f"Building {uid} shows {shown}, not {standing[str(uid)]}"


def _cases(ledger: Ledger, standing: dict[str, tuple[str, bool]]) -> Iterator[str]:
    """A case that was called about lends its uid to its building, so both are counted by that."""
    wanted = {*ledger.acknowledged_calls.values(), *standing}
    rows = Case.objects.values_list("uid", "building__uid", "waiting_since")
    found = Counter(str(building or uid) for uid, building, _ in rows)
    for uid in wanted | found.keys():
        if found[uid] != (uid in wanted):
            yield f"Case for {uid} exists {found[uid]} times"
    for uid, building, since in rows:
        if bool(since) == (str(building or uid) in standing):
            yield f"Case {uid} {'waits after its' if since else 'left the queue with no'} inspection"
    stored = _cases_by_ticket()
    if Call.objects.count() != len(stored):
        yield "Calls are doubled"
    for ticket, case in ledger.acknowledged_calls.items():
        if stored.get(ticket) != case:
            yield f"Call {ticket} is lost, or is not in its building's case"


def _board(ledger: Ledger, standing: dict[str, tuple[str, bool]], page: str) -> Iterator[str]:
    districts = {str(uid): code for uid, code in Building.objects.values_list("uid", "district")}
    wanted = Counter(waiting=len(set(ledger.acknowledged_calls.values()) - standing.keys()))
    for uid, (notice, disputed) in standing.items():
        wanted.update({notice: 1, f"{notice}-{districts.get(uid)}": 1, "disputed": int(disputed)})
    shown = dict(re.findall(r'id="count-([\w-]+)"[^>]*>([\d,]+)<', page))
    for name in {*wanted, *STRICTNESS}:
        if shown.get(name) != f"{wanted[name]:,}":
            yield f"Board shows {shown.get(name)} for {name}, not {wanted[name]:,}"


def _cases_by_ticket() -> dict[str, str]:
    return {ticket: str(case) for ticket, case in Call.objects.values_list("ticket", "case__uid")}
