"""The building or bridge that a tool is run for, and what is already known of it."""

import uuid
from dataclasses import dataclass
from typing import Any

from django.http import Http404
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _

from codes.calculator import Calculator
from codes.facts import FACTS, Facts
from codes.ground.prefill import prefill
from codes.wording import KEY, phrase
from screening.accounts.access import SignedInRequest
from screening.analysis.tools.catalogue import BUILDING_CHECKS, tool_named
from screening.analysis.tools.controls import GENERAL
from screening.analysis.tools.entries import is_blank, typed, walk
from screening.bridges.models import Bridge
from screening.buildings.models import Building, SavedCheck
from screening.hazards.exposure import Exposure, exposure_of

GROUND_CHECKS = {"fault-zone": "fault_rupture", "landslide": "landslide"}  # and the fact that calls for each
ABOUT_THE_GROUND = ("prefill.fault", "prefill.zone", "prefill.not_mapped")
_DERIVED = phrase("tools.derived", "derived from the survey or the map")


@dataclass(frozen=True)
class Subject:
    building: Building | None = None
    bridge: Bridge | None = None
    # A saved check to start from.
    earlier: SavedCheck | None = None
    # Another organisation's hazard layers are not a national reader's to see.
    is_own: bool = True

    @property
    def name(self) -> str:
        site = self.building or self.bridge
        return " · ".join(dict.fromkeys([str(site), site.reference])) if site else ""

    @property
    def url(self) -> str:
        site = self.building or self.bridge
        return site.get_absolute_url() if site else ""

    @property
    def query(self) -> str:
        if self.building:
            return f"?building={self.building.uid}" + (f"&from={self.earlier.uid}" if self.earlier else "")
        return f"?bridge={self.bridge.uid}" if self.bridge else ""

    def prefill(self, calculator: Calculator) -> tuple[dict[str, Any], dict[str, Any]]:
        """Inputs, and notes: a mark by each derived input's path, and under GENERAL how they came about."""
        name, site = calculator.name, self.building or self.bridge
        if self.earlier and self.earlier.tool == name:
            return self.earlier.inputs, self.earlier.notes
        if site is None or (self.bridge and name not in GROUND_CHECKS):
            return {}, {}
        facts = self.building.result.facts if self.building and self.building.result else {}
        if name not in (*GROUND_CHECKS, "base-shear"):
            own = [fact.key for fact in calculator.inputs if FACTS.get(fact.key) == fact]
            return {key: facts[key] for key in own if key in facts}, {}
        exposure = exposure_of(site) if self.is_own else Exposure()
        inputs, notes = prefill(name, facts, exposure.fault, exposure.zone)
        if self.bridge:
            inputs.pop("building", None)
            notes = [note for note in notes if note[KEY] in ABOUT_THE_GROUND]
        marks = {
            path: _DERIVED()
            for path, fact, holder in walk(calculator.inputs, typed(calculator.inputs, inputs))
            if not fact.fields and not is_blank(holder[fact.key])
        }
        return inputs, {**marks, GENERAL: notes}


def requested_subject(request: SignedInRequest) -> Subject:
    user = request.user
    try:
        named = {
            key: uuid.UUID(request.GET[key]) for key in ("building", "bridge", "from") if key in request.GET
        }
    except ValueError:
        raise Http404 from None
    if "building" in named:
        building = get_object_or_404(Building.objects.visible_to(user), uid=named["building"])
        checks = SavedCheck.objects.visible_to(user).filter(building=building)
        earlier = get_object_or_404(checks, uid=named["from"]) if "from" in named else None
        return Subject(building, earlier=earlier, is_own=building.organisation_id == user.organisation_id)
    if "bridge" in named:
        bridge = get_object_or_404(Bridge.objects.visible_to(user), uid=named["bridge"])
        return Subject(bridge=bridge, is_own=bridge.organisation_id == user.organisation_id)
    return Subject()


def offered_checks(building: Building, facts: Facts, is_own: bool) -> list[tuple[Calculator, str]]:
    """Each with the reason why it applies, unless it applies to every building."""
    mapped = exposure_of(building).applicable_checks if is_own else []
    offered = []
    for name in BUILDING_CHECKS:
        if name in mapped:
            offered.append((tool_named(name), _("Applies: the hazard map shows it at or near this site.")))
        elif name not in GROUND_CHECKS:
            offered.append((tool_named(name), ""))
        elif facts.get(GROUND_CHECKS[name]):
            offered.append((tool_named(name), _("Applies: the survey records this hazard.")))
    return offered
