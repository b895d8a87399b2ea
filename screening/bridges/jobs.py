"""Assess one pier, one bridge or every bridge under a filter."""

import logging
from typing import Any

from django.db.models import OuterRef, Subquery
from django.http import QueryDict
from django.urls import reverse

from codes.bridges.pier import assess_many
from codes.errors import Refused
from codes.wording import Message, phrase
from screening.accounts.access import Action
from screening.accounts.models import User
from screening.bridges.filters import BridgeFilter
from screening.bridges.models import Bridge, Pier, PierQuerySet, PierResult
from screening.bridges.saving import GONE, batched
from screening.core.jobs import control
from screening.core.jobs.kinds import Context, Kind, Outcome, declare
from screening.core.models import Job

logger = logging.getLogger(__name__)

BATCH = 250

_BAD_FILTER = phrase(
    "bridges.job.bad_filter", "The filter cannot be used ({fields}). Choose the bridges again on the list."
)
_DONE = phrase("bridges.job.done", "Piers assessed: {assessed:,} of {asked:,}. Falling short: {short:,}.")
_LEFT_OUT = phrase("bridges.job.left_out", "{reference}, pier {pier}: {why}")
_FIELD = phrase("bridges.job.field", "{why} ({field})")
_EDITED = phrase("bridges.job.edited", "It was changed or deleted while the job ran.")
_CRASHED = phrase(
    "bridges.job.crashed", "The calculation failed unexpectedly. Tell your admin: the server's log says why."
)


def start(user: User, **params: str) -> Job:
    """Give `pier` or `bridge` (a uid), or `query` (a `BridgeFilter`'s). Raises `Refused`."""
    return control.submit(ASSESS, user, params, _selected(params, user).count())


def _selected(params: dict[str, str], user: User) -> PierQuerySet:
    piers = Pier.objects.visible_to(user, Action.MANAGE_BRIDGES)
    if "pier" in params:
        return piers.filter(uid=params["pier"])
    if "bridge" in params:
        return piers.filter(bridge__uid=params["bridge"])
    filters = BridgeFilter(QueryDict(params["query"]), user)
    if not filters.is_valid():
        raise Refused.field("query", _BAD_FILTER(fields=list(filters.errors)))
    return piers.filter(bridge__in=filters.bridges())


def _link(params: dict[str, str]) -> str:
    if "query" in params:
        return f"{reverse('bridges:list')}?{params['query']}"
    if "pier" in params:
        return reverse("bridges:pier", args=[params["pier"]])
    return reverse("bridges:detail", args=[params["bridge"]])


def assess_piers(context: Context) -> Outcome:
    keys = list(_selected(context.params, context.user).values_list("pk", flat=True))
    if not keys and "query" not in context.params:
        raise Refused.field("bridge", GONE())
    ASSESS.check_size(len(keys))  # it may have grown while the job waited
    done = assessed = short = 0
    problems: list[Message] = []
    for batch in batched(keys, BATCH):
        piers = Pier.objects.filter(pk__in=batch).select_related("bridge", "result")
        results = {pier: PierResult.of(pier, _output(pier), str(context.user)) for pier in piers}
        with context.writing():
            unchanged = _record(results)
        for pier, result in results.items():
            if pier.pk in unchanged and result.dcr is not None:
                assessed, short = assessed + 1, short + (not result.adequate)
            else:
                why = reasons(result) if pier.pk in unchanged else [_EDITED()]
                problems.append(_LEFT_OUT(reference=pier.bridge.reference, pier=pier.name, why=why))
        context.progress(done := done + len(batch), len(keys))
    return Outcome(_DONE(assessed=assessed, asked=len(keys), short=short), _link(context.params), problems)


def reasons(unsolved: PierResult) -> list[Message]:
    errors = unsolved.output["errors"]
    return [_FIELD(field=field, why=why) for field in errors for why in errors[field]]


def _output(pier: Pier) -> dict[str, Any]:
    try:
        return next(assess_many([pier.calculator_input]))
    except Exception:  # whatever is wrong with one pier, the rest are still wanted
        logger.exception("Pier %s was not assessed", pier.uid)
        return {"errors": {"pier": [_CRASHED()]}}


def _record(results: dict[Pier, PierResult]) -> set[int]:
    """Store each result that changed, and return the keys of the piers that nobody edited meanwhile."""
    bridges = Bridge.objects.filter(pk__in={pier.bridge_id for pier in results})
    bridges.lock()
    digests = dict(Pier.objects.filter(pk__in=[pier.pk for pier in results]).values_list("pk", "digest"))
    unchanged = {pier.pk for pier in results if digests.get(pier.pk) == pier.digest}
    news = [
        result
        for pier, result in results.items()
        if pier.pk in unchanged and not (pier.result and bytes(pier.result.packed) == result.packed)
    ]
    PierResult.objects.bulk_create(news)
    latest = PierResult.objects.filter(pier=OuterRef("pk")).order_by("-pk").values("pk")[:1]
    Pier.objects.filter(pk__in=[result.pier_id for result in news]).update(result=Subquery(latest))
    bridges.summarise()
    return unchanged


ASSESS = declare(
    Kind(
        name="bridge_piers",
        title=phrase("bridges.job.title", "Assess bridge piers"),
        action=Action.MANAGE_BRIDGES,
        long_above=1_000,
        limit=200_000,
        unit=phrase("bridges.job.piers", "piers"),
        run=assess_piers,
    )
)
