"""Why the chance is what it is, and which answer would make it surer. Worked out on demand, never stored."""

from collections.abc import Sequence
from typing import NamedTuple

from codes.facts import Facts
from codes.facts.findings import SOUND, Findings, findings_of
from codes.methods.assumptions import fact_label
from codes.result import Curve
from codes.risk import wording
from codes.risk.curves import design_of, model_of
from codes.risk.figures import collapse_chance, figures_of
from codes.thailand.hazard import site_for
from codes.wording import Message

# Less than this is lost in the rounding of a figure.
_LEAST_FACTOR = 1.1
QUESTIONS = ("soft_storey", "short_columns", "torsion")


class Driver(NamedTuple):
    fact: str
    label: Message
    factor: float  # how many times as likely it makes collapse, in a building with no other finding


class Question(NamedTuple):
    fact: str
    label: Message
    low: float  # the chance if the answer is no
    high: float


def drivers(facts: Facts, curves: Sequence[Curve] | None = None) -> list[Driver]:
    """The findings that raise the chance, the greatest first. Each is tried alone: one may hide another."""
    if (site := site_for(facts)) is None:
        return []
    model = model_of(facts, design_of(facts), curves)
    sound = collapse_chance(site, model, SOUND)
    found = [
        Driver(key, fact_label(key), collapse_chance(site, model, alone) / sound)
        for key, alone in _one_by_one(findings_of(facts)).items()
    ]
    if model.design == "pre_code":
        designed = collapse_chance(site, model_of(facts, "post_benchmark", curves), SOUND)
        found.append(Driver("seismic_design", wording.NO_SEISMIC_DESIGN, sound / designed))
    return sorted([each for each in found if each.factor >= _LEAST_FACTOR], key=lambda each: -each.factor)


def best_question(facts: Facts, curves: Sequence[Curve] | None = None) -> Question | None:
    """Of the unknowns behind the range, the one whose answer moves the chance most."""
    found, questions = findings_of(facts), []
    for key in QUESTIONS:
        if getattr(found, key) is None:
            low, high = (
                figures_of(facts | {key: yes}, curves=curves)["collapse_50y"] for yes in (False, True)
            )
            if low and high and high > low:
                questions.append(Question(key, fact_label(key), low, high))
    return max(questions, key=lambda each: each.high / each.low, default=None)


def _one_by_one(found: Findings) -> dict[str, Findings]:
    severe, alone = SOUND._replace(vertical="severe"), {}
    if found.soft_storey:
        alone["soft_storey"] = severe._replace(soft_storey=True)
    if found.short_columns:
        alone["short_columns"] = severe._replace(short_columns=True)
    if found.other_severe or (found.judged_severe and not alone):
        alone["vertical_irregularity"] = severe._replace(other_severe=True)
    elif found.moderate:
        alone["vertical_irregularity"] = SOUND._replace(vertical="moderate", moderate=True)
    if found.plan:
        alone["plan_irregularity"] = SOUND._replace(plan=True, torsion=found.torsion)
    if found.deterioration:
        alone["deterioration"] = SOUND._replace(deterioration=True)
    if found.pounding:
        alone["pounding"] = SOUND._replace(pounding=True)
    return alone
