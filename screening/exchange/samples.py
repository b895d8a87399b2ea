"""Add the sample province, at every stage of the work, and remove it again."""

import random
import uuid
from datetime import timedelta

from django.contrib import messages
from django.db import transaction
from django.db.models import Q, QuerySet
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _

from codes.facts import Facts, read_facts
from codes.thailand.places import districts_of
from screening.accounts.access import Action, SignedInRequest, requires
from screening.accounts.models import Organisation, User
from screening.bridges import jobs as bridge_jobs
from screening.bridges.models import Bridge
from screening.bridges.samples import add_samples as add_sample_bridges
from screening.bridges.samples import bridges_at
from screening.bridges.saving import delete_bridges
from screening.buildings.assigning import assign_all
from screening.buildings.models import (
    Building,
    Campus,
    FollowUp,
    Review,
    Revision,
    Source,
    Stage,
    State,
    Survey,
)
from screening.buildings.search import match_key
from screening.buildings.summaries import refresh_buildings
from screening.exchange.sample_province import MOST_BUILDINGS, PROVINCE, sample_buildings, sample_position

NAMESPACE = uuid.UUID("6f1d0c52-5a57-4c1e-9b35-0d7a1e5c2557")
STAGES = {State.APPROVED: 62, State.SUBMITTED: 10, State.RETURNED: 2, State.RECORDED: 26}
KNOWN_FROM_A_LIST = ("reference", "name", "campus", "district", "latitude", "longitude", "use", "year_built")
FOLLOWED, ASSIGNED = 18, 6


def sample_uids(organisation: Organisation) -> list[uuid.UUID]:
    """A sample's building and survey share one of these, so nothing of a user's is taken for one."""
    return [uuid.uuid5(NAMESPACE, f"{organisation.pk} {number}") for number in range(MOST_BUILDINGS)]


def stored_samples(organisation: Organisation) -> QuerySet[Building]:
    return Building.objects.filter(organisation=organisation, uid__in=sample_uids(organisation))


@transaction.atomic
def add_samples(by: User) -> None:
    """What is there already, and any reference in use, is left alone."""
    organisation, draw = by.organisation, random.Random(1)
    Organisation.objects.select_for_update(no_key=True).get(pk=organisation.pk)
    samples = dict(zip(sample_uids(organisation), sample_buildings(), strict=False))
    references = [facts["reference"] for facts in samples.values()]
    taken = Building.objects.filter(
        Q(organisation=organisation, reference__in=references) | Q(uid__in=samples)
    )
    used = {value for row in taken.values_list("uid", "reference") for value in row}
    states = draw.choices(list(STAGES), list(STAGES.values()), k=len(samples))
    added = [
        _add(organisation, uid, facts, State.APPROVED if "column_area_m2" in facts else state, draw)
        for (uid, facts), state in zip(samples.items(), states, strict=True)
        if used.isdisjoint({uid, facts["reference"]})
    ]
    refresh_buildings(added)
    buildings = Building.objects.filter(pk__in=added).order_by("pk")
    _follow_up(buildings.filter(risk_level="high", state=State.APPROVED)[:FOLLOWED], draw)
    waiting = list(buildings.filter(state=State.RECORDED).values_list("pk", flat=True)[:ASSIGNED])
    assign_all(buildings.filter(pk__in=waiting), by, by)
    sites = [(each.code, *sample_position(draw, each.code)) for each in districts_of(PROVINCE) * 2]
    add_sample_bridges(organisation, bridges_at(sites))
    bridge_jobs.start(by, query="invented=yes")


def _add(organisation: Organisation, uid: uuid.UUID, facts: Facts, state: str, draw: random.Random) -> int:
    name, visited = _("Sample"), state != State.RECORDED
    reading = read_facts(facts if visited else {key: facts[key] for key in KNOWN_FROM_A_LIST if key in facts})
    day = timezone.localdate() - timedelta(days=draw.randint(3, 200)) if visited else None
    building = Building.objects.create(uid=uid, organisation=organisation, reference=facts["reference"])
    survey = Survey.objects.create(
        uid=uid,
        organisation=organisation,
        building=building,
        source=Source.FIELD if visited else Source.DESK,
        state=state,
        surveyor_name=name if visited else "",
        surveyed_on=day,
    )
    revision = Revision.objects.create(
        survey=survey,
        number=1,
        facts=reading.facts,
        surveyed_on=day,
        match_key=match_key(reading.facts),
        author_name=name,
    )
    if state in (State.APPROVED, State.RETURNED):
        comment = _("Please add a photo of the ground storey.") if state == State.RETURNED else ""
        Review.objects.create(
            survey=survey, revision=revision, decision=state, comment=comment, reviewer_name=name
        )
    return building.pk


def _follow_up(buildings: QuerySet[Building], draw: random.Random) -> None:
    stages = (Stage.EVALUATION, Stage.EVALUATION, Stage.BUDGET, Stage.RETROFIT)
    FollowUp.objects.bulk_create(
        FollowUp(
            organisation_id=building.organisation_id,
            building=building,
            stage=draw.choice(stages),
            owner=_("Sample"),
            author_name=_("Sample"),
            date=timezone.localdate() + timedelta(days=draw.randint(-30, 180)),
        )
        for building in buildings
    )


@transaction.atomic
def remove_samples(organisation: Organisation) -> int:
    """A sample that someone surveyed, inspected or merged may be real work, and stays. Gives how many do."""
    samples, uids = stored_samples(organisation), sample_uids(organisation)
    real = Survey.objects.filter(building__in=samples).exclude(uid__in=uids).values("building")
    merged = Q(merged_into__isnull=False) | Q(merged__isnull=False)
    spared = samples.filter(Q(pk__in=real) | Q(inspections__isnull=False) | merged).values("pk")
    erased = Building.objects.filter(pk__in=list(samples.exclude(pk__in=spared).values_list("pk", flat=True)))
    campuses = list(erased.exclude(campus=None).values_list("campus", flat=True))
    erased.delete()
    Campus.objects.filter(pk__in=campuses, buildings=None).delete()
    delete_bridges(Bridge.objects.filter(organisation=organisation, invented=True))
    return stored_samples(organisation).count()


@requires(Action.ADMINISTER)
def samples_page(request: SignedInRequest) -> HttpResponse:
    organisation = request.user.organisation
    if request.method != "POST":
        return render(request, "exchange/samples.html", {"count": stored_samples(organisation).count()})
    if "remove" not in request.POST:
        add_samples(request.user)
        messages.success(request, _("The sample province is added."))
    elif spared := remove_samples(organisation):
        text = _("The samples are removed, but for %(count)s that someone surveyed, inspected or merged.")
        messages.warning(request, text % {"count": spared})
    else:
        messages.success(request, _("The samples are removed."))
    return redirect("core:home")
