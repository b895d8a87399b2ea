"""Compute each input once, however many jobs ask for it at the same time.

A job claims an input by writing its attempt's token on the input's row. The claim lasts as long as the
token does, so one left by a cancelled job or a dead worker lapses by itself.
"""

import time
from collections.abc import Callable, Collection
from typing import Any

from django.db.models import Q

from screening.fragility.models import Simulation
from screening.jobs.context import Context
from screening.jobs.models import Job

SECONDS_BETWEEN_LOOKS = 0.3

# From keys to their outputs. It leaves out any that it could not compute.
Compute = Callable[[list[str]], dict[str, dict[str, Any]]]


def simulations_for(
    keys: Collection[str], compute: Compute, context: Context
) -> tuple[dict[str, Simulation], set[str]]:
    """The finished simulations by key, and the keys that this call computed."""
    unfinished = Simulation.objects.filter(packed=None)
    computed: set[str] = set()
    found = _finished(keys)
    wanted = set(keys) - found.keys()
    while wanted:
        if mine := _claim(wanted, context):
            outputs = compute(mine)
            with context.writing():
                for key, output in outputs.items():
                    unfinished.filter(key=key).update(packed=Simulation.pack(output), claim=None)
                unfinished.filter(key__in=mine).delete()
            computed |= outputs.keys()
        else:
            time.sleep(SECONDS_BETWEEN_LOOKS)
        found |= _finished(wanted)
        wanted -= {*found, *mine}
    return found, computed


def _finished(keys: Collection[str]) -> dict[str, Simulation]:
    return {each.key: each for each in Simulation.objects.filter(key__in=keys).exclude(packed=None)}


def _claim(keys: set[str], context: Context) -> list[str]:
    token = context.token
    unfinished = Simulation.objects.filter(key__in=keys, packed=None)
    with context.writing():
        # In one order, so that two jobs never wait for each other's rows.
        new = [Simulation(key=key, claim=token) for key in sorted(keys)]
        Simulation.objects.bulk_create(new, ignore_conflicts=True)
        claims = list(unfinished.select_for_update().order_by("key").values_list("claim", flat=True))
        live = list(Job.objects.filter(token__in=claims).values_list("token", flat=True))
        unfinished.filter(~Q(claim__in=live), claim__in=claims).update(claim=token)
        return sorted(unfinished.filter(claim=token).values_list("key", flat=True))
