"""Simulate a batch of buildings, and store each one's run.

Each input is computed once, however many jobs ask for it at the same time. A job claims an input by writing
its attempt's token on the input's row, so a claim left by a cancelled job or a dead worker lapses by itself.
"""

import hashlib
import logging
import time
from collections.abc import Callable, Collection
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django.db.models import Q

from codes.errors import Refused
from codes.fragility.simulate import MODEL_VERSION, input_key, simulate, simulate_many
from codes.wording import Message
from screening.analysis.fragility import wording
from screening.analysis.fragility.current import is_stale, reasons_of
from screening.analysis.models import EARTHQUAKES, STATES, FragilityRun, MotionSuite, Simulation
from screening.buildings.kept_facts import with_kept
from screening.buildings.models import Building, Revision
from screening.core.jobs.kinds import Context
from screening.core.models import Job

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


logger = logging.getLogger(__name__)

SAME_RUN = ("simulation_id", "revision_id", "kept_facts", "suite_digest", "editor_name")


@dataclass
class Request:
    """One building to run. Afterwards it holds its run, or the reasons why it has none."""

    building: Building
    revision: Revision
    kept_facts: dict[str, Any]
    model: dict[str, Any] | None = None
    editor_name: str = ""
    # For a list: the building's latest run when this was asked for.
    follows: FragilityRun | None = None
    run: FragilityRun | None = None
    reasons: list[Message] | None = None

    @property
    def facts(self) -> dict[str, Any]:
        return with_kept(self.revision.scored_facts, self.kept_facts)


class Runner:
    def __init__(self, context: Context, suite: MotionSuite | None, *, for_list: bool) -> None:
        self.context, self.suite, self.for_list = context, suite, for_list
        self.digest = suite.digest if suite else ""
        self.computed = 0

    @cached_property
    def records(self) -> list[Any] | None:
        return self.suite.records() if self.suite else None

    def run(self, requests: list[Request]) -> None:
        keys = [self._key(each) for each in requests]
        by_key = dict(zip(keys, requests, strict=True))
        failures: dict[str, list[Message]] = {}

        def compute(claimed: list[str]) -> dict[str, dict[str, Any]]:
            outcomes = self._simulate({key: by_key[key] for key in claimed})
            failures.update((key, each) for key, each in outcomes.items() if isinstance(each, list))
            return {key: each for key, each in outcomes.items() if isinstance(each, dict)}

        simulations, computed = simulations_for(by_key, compute, self.context)
        self.computed += len(computed)
        for key, request in zip(keys, requests, strict=True):
            if key in simulations:
                request.run = self._unsaved_run(request, simulations[key])
            else:
                request.reasons = failures[key]
        self._store([each for each in requests if each.run])

    def _key(self, request: Request) -> str:
        text = f"{input_key(request.facts, request.model)} {self.digest}"
        return hashlib.sha256(text.encode()).hexdigest()

    def _simulate(self, requests: dict[str, Request]) -> dict[str, dict[str, Any] | list[Message]]:
        surveyed = {key: each.facts for key, each in requests.items() if each.model is None}
        together: dict[str, Any] = {}
        if len(surveyed) > 1:
            try:
                results = simulate_many(list(surveyed.values()), self.records)
                together = dict(zip(surveyed, results, strict=True))
            except Exception:
                logger.exception("A batch of simulations failed, and is run one building at a time")
        outcomes = {key: together.get(key) or self._simulate_one(each) for key, each in requests.items()}
        return {
            key: reasons_of(each) if isinstance(each, Refused) else each for key, each in outcomes.items()
        }

    def _simulate_one(self, request: Request) -> dict[str, Any] | list[Message]:
        try:
            return simulate(request.facts, self.records, request.model)
        except Refused as refusal:
            return reasons_of(refusal)
        except Exception:
            logger.exception("The simulation of building %s failed", request.building.uid)
            return [wording.CRASHED()]

    def _unsaved_run(self, request: Request, simulation: Simulation) -> FragilityRun:
        chances = {
            f"{earthquake}_ds{state}": chance
            for earthquake in EARTHQUAKES
            for state, chance in zip(
                STATES, simulation.output["chances"][earthquake]["reaching"], strict=True
            )
        }
        return FragilityRun(
            building=request.building,
            revision=request.revision,
            kept_facts=request.kept_facts,
            simulation=simulation,
            model_version=MODEL_VERSION,
            suite_digest=self.digest,
            suite_name=self.suite.name if self.suite else "",
            edited_model=request.model,
            editor_name=request.editor_name,
            author_name=str(self.context.user),
            **chances,
        )

    def _store(self, requests: list[Request]) -> None:
        with self.context.writing():
            rows = Building.objects.filter(pk__in=[each.building.pk for each in requests])
            locked = list(rows.select_for_update().order_by("pk").values_list("pk", flat=True))
            buildings = Building.objects.select_related("result").defer("result__packed").in_bulk(locked)
            revisions = Revision.objects.only("pk").in_bulk([each.revision.pk for each in requests])
            latest = {
                run.building_id: run
                for run in FragilityRun.objects.filter(building__in=locked, is_latest=True)
            }
            new = []
            for request in requests:
                run, before = request.run, latest.get(request.building.pk)
                if not run or run.building_id not in buildings or run.revision_id not in revisions:
                    request.run, request.reasons = None, [wording.GONE()]
                elif before and all(getattr(run, name) == getattr(before, name) for name in SAME_RUN):
                    request.run = before
                else:
                    building = buildings[run.building_id]
                    run.is_latest = not before or self._replaces(run, before, request.follows, building)
                    new.append(run)
            replaced = [run.building_id for run in new if run.is_latest]
            FragilityRun.objects.filter(building__in=replaced, is_latest=True).update(is_latest=False)
            FragilityRun.objects.bulk_create(new)

    def _replaces(
        self, run: FragilityRun, before: FragilityRun, follows: FragilityRun | None, building: Building
    ) -> bool:
        """A slow job must not undo what came while it ran: a newer survey's run, or an engineer's choice."""
        choices = (before.edited_model, before.suite_digest)
        chosen_meanwhile = before != follows and any(choices)
        if self.for_list and chosen_meanwhile and choices != (run.edited_model, run.suite_digest):
            return False
        return is_stale(before, building) or not is_stale(run, building)
