"""What a method says when it falls back on a default. Built once: results share these objects."""

from functools import cache

from codes.facts import FACTS
from codes.thailand.hazard import Site
from codes.wording import Message, phrase
from codes.working import Assumption

SOILS = "ABCDE"  # F is scored as E
DESIGNS = ("pre_code", "code", "post_benchmark")

AS_NO = phrase("assumed.as_no", "{fact}: not known, counted as no.")
AS_YES = phrase("assumed.as_yes", "{fact}: not known, counted as yes.")
AS_ZERO = phrase("assumed.as_zero", "{fact}: not given, counted as 0.")
AS_SOIL = phrase("assumed.as_soil", "The soil is not known: class {soil} is used.")
AS_DESIGN = {
    "pre_code": phrase(
        "assumed.pre_code",
        "Counted as not designed for earthquakes: nothing shows that a regulation required it when it was "
        "built.",
    ),
    "code": phrase(
        "assumed.code",
        "Counted as designed for earthquakes, because the regulation required it when it was built. The "
        "drawings have not been checked.",
    ),
}


@cache
def fact_label(key: str) -> Message:
    return FACTS[key].label()


@cache
def choice_label(key: str, value: str) -> Message:
    return next(choice.label() for choice in FACTS[key].choices if choice.value == value)


@cache
def assume_no(key: str) -> Assumption:
    return {"fact": key, "value": False, "text": AS_NO(fact=fact_label(key))}


@cache
def assume_yes(key: str) -> Assumption:
    return {"fact": key, "value": True, "text": AS_YES(fact=fact_label(key))}


@cache
def assume_zero(key: str) -> Assumption:
    return {"fact": key, "value": 0, "text": AS_ZERO(fact=fact_label(key))}


@cache
def assume_soil(soil: str) -> Assumption:
    return {"fact": "soil", "value": soil, "text": AS_SOIL(soil=soil)}


@cache
def assume_design(design: str) -> Assumption:
    return {"fact": "seismic_design", "value": design, "text": AS_DESIGN[design]()}


def place_assumptions(site: Site) -> list[Assumption]:
    """The site's own assumptions, but for the soil, which each method treats in its own way."""
    return [assumption for assumption in site["assumed"] if assumption["fact"] != "soil"]
