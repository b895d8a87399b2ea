"""A building's four lognormal curves, slight to complete damage. They do not depend on the site."""

from collections.abc import Sequence
from math import sqrt
from typing import Any, NamedTuple

from codes.errors import Refused
from codes.facts import Fact, Facts, read_inputs
from codes.facts.findings import Findings, design_for_curves, findings_of
from codes.fragility.constants import MOST_STOREYS
from codes.methods.ground_storey import CONCRETE_TYPES
from codes.result import Curve
from codes.risk import wording
from codes.risk.frames import frame_of, storeys_of, typical_members
from codes.risk.hazard import own_spectrum
from codes.risk.hazus import UNKNOWN_TYPE, hazus_curves
from codes.risk.storey_reading import Frame, at_period, read_frame
from codes.thailand.hazard import site_for
from codes.thailand.regulation import regulation_for, seismic_design_for

# Typical columns say little of a tower. Above this, curves that rest on them move toward Hazus's class,
# which takes over past 30 storeys.
TYPICAL_UP_TO = 15
# Nothing is simulated past 30 storeys. Each storey more divides a measured tower's medians by this, until
# they are no better than its class's: a weak ground storey fails a tower, but a strong one does not save it.
_DOUBT_A_STOREY = 1.25

CURVES = Fact(
    "curves",
    "objects",
    "curves",
    wording.CURVES,
    wording.CURVES_HELP,
    minimum=4,
    maximum=4,
    fields=(
        Fact("period_s", "number", "curves", wording.PERIOD, minimum=0, maximum=20, required=True),
        Fact("median_g", "number", "curves", wording.MEDIAN, minimum=1e-6, maximum=1000, required=True),
    ),
)

Pairs = Sequence[tuple[float, float]]


class Model(NamedTuple):
    """All that the curves depend on, findings apart."""

    kind: str
    storeys: int
    design: str
    frame: Frame | None  # for the storey model
    typical: dict[str, float]  # the members that the frame assumes
    given: Pairs | None

    @property
    def source(self) -> str:
        return "given" if self.given else "storey_model" if self.frame else "hazus"

    @property
    def toward_hazus(self) -> float:
        if "column_area_m2" not in self.typical:
            return 0
        return max(0, (self.storeys - TYPICAL_UP_TO) / (MOST_STOREYS + 1 - TYPICAL_UP_TO))

    def pairs(self, found: Findings) -> Pairs:
        """Each state's period and median. `found` has no unknowns."""
        if self.given:
            return self.given
        if self.frame is None:
            return hazus_curves(self.kind, self.storeys, self.design, found)
        own = read_frame(self.frame, found)
        if self.storeys > MOST_STOREYS:
            doubt = _DOUBT_A_STOREY ** (self.storeys - MOST_STOREYS)
            of_class = hazus_curves(self.kind, self.storeys, self.design, found)
            return [
                (period, min(median, max(median / doubt, at_period(state, *of_class[state], period))))
                for state, (period, median) in enumerate(own)
            ]
        if not (weight := self.toward_hazus):
            return own
        return [
            (period * (its_period / period) ** weight, median * (its_median / median) ** weight)
            for (period, median), (its_period, its_median) in zip(
                own, hazus_curves(self.kind, self.storeys, self.design, found), strict=True
            )
        ]


def design_of(facts: Facts) -> str:
    return seismic_design_for(facts, None if "seismic_design" in facts else regulation_for(facts))


def model_of(facts: Facts, design: str, curves: Sequence[Curve] | None = None) -> Model:
    kind, storeys = facts.get("building_type", UNKNOWN_TYPE), storeys_of(facts)
    design = design_for_curves(facts, design)
    if curves:
        return Model(
            kind, storeys, design, None, {}, [(each["period_s"], each["median_g"]) for each in curves]
        )
    if kind not in CONCRETE_TYPES:
        return Model(kind, storeys, design, None, {}, None)
    typical = typical_members(facts, kind, storeys)
    if storeys > MOST_STOREYS and "column_area_m2" in typical:
        return Model(kind, storeys, design, None, {}, None)
    return Model(kind, storeys, design, frame_of(facts, storeys, design, typical), typical, None)


def between(best: Pairs, worst: Pairs) -> list[Curve]:
    """The geometric mean of the two cases, whose periods are the same."""
    return [
        {"period_s": period, "median_g": high if high == low else sqrt(high * low)}
        for (period, high), (_, low) in zip(best, worst, strict=True)
    ]


def curves_of(facts: Facts) -> list[Curve]:
    model, found = model_of(facts, design_of(facts)), findings_of(facts)
    return between(model.pairs(found.settled(worst=False)), model.pairs(found.settled(worst=True)))


def read_curves(raw: Any) -> list[Curve]:
    """Curves that a user gave. Raises `Refused` by path, such as `curves.4.median_g`."""
    curves: list[Curve] = read_inputs({CURVES.key: [] if raw is None else raw}, (CURVES,))[CURVES.key]
    return curves


def adopted_curves(facts: Facts, multiples: Sequence[float | None]) -> list[Curve]:
    """A simulation's or a frame's four medians, in multiples of the design earthquake, as given curves."""
    if (site := site_for(facts)) is None:
        raise Refused.field("province", wording.NO_SITE)
    fitted, quick = [each for each in multiples if each], curves_of(facts)
    if not len(fitted) == len(multiples) == len(quick):
        raise Refused.field(CURVES.key, wording.NOT_FITTED)
    spectrum = own_spectrum(site)
    return read_curves(
        [
            {"period_s": curve["period_s"], "median_g": multiple * spectrum(curve["period_s"])}
            for curve, multiple in zip(quick, fitted, strict=True)
        ]
    )
