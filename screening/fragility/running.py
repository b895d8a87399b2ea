"""Simulate a batch of buildings, and store each one's run."""

import hashlib
import logging
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from codes.errors import Refused
from codes.fragility.simulate import input_key, simulate, simulate_many
from codes.wording import Message
from screening.buildings.kept_facts import with_kept
from screening.buildings.models import Building
from screening.fragility import wording
from screening.fragility.coverage import reasons_of
from screening.fragility.current import is_stale
from screening.fragility.models import EARTHQUAKES, STATES, Run, Simulation
from screening.fragility.once import simulations_for
from screening.jobs.context import Context
from screening.motions.models import Suite
from screening.surveys.models import Revision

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
    follows: Run | None = None
    run: Run | None = None
    reasons: list[Message] | None = None

    @property
    def facts(self) -> dict[str, Any]:
        return with_kept(self.revision.scored_facts, self.kept_facts)


class Runner:
    def __init__(self, context: Context, suite: Suite | None, *, for_list: bool) -> None:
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

    def _unsaved_run(self, request: Request, simulation: Simulation) -> Run:
        chances = {
            f"{earthquake}_ds{state}": chance
            for earthquake in EARTHQUAKES
            for state, chance in zip(
                STATES, simulation.output["chances"][earthquake]["reaching"], strict=True
            )
        }
        return Run(
            building=request.building,
            revision=request.revision,
            kept_facts=request.kept_facts,
            simulation=simulation,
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
            latest = {run.building_id: run for run in Run.objects.filter(building__in=locked, is_latest=True)}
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
            Run.objects.filter(building__in=replaced, is_latest=True).update(is_latest=False)
            Run.objects.bulk_create(new)

    def _replaces(self, run: Run, before: Run, follows: Run | None, building: Building) -> bool:
        """A slow job must not undo what came while it ran: a newer survey's run, or an engineer's choice."""
        choices = (before.edited_model, before.suite_digest)
        chosen_meanwhile = before != follows and any(choices)
        if self.for_list and chosen_meanwhile and choices != (run.edited_model, run.suite_digest):
            return False
        return is_stale(before, building) or not is_stale(run, building)
