"""A plain building to vary. Pass None to make a fact unknown."""

from codes.editions import BUILT_IN
from codes.facts import read_facts
from codes.screen import screen

PLAIN = {
    "ss": 0.75,  # SDS is 0.6 on soil D
    "s1": 0.2,
    "soil": "D",
    "building_type": "C3",
    "storeys": 2,
    "use": "office",
    "seismic_design": "code",
    "soft_storey": False,
    "short_columns": False,
    "torsion": False,
}


def screened(edition=BUILT_IN, **changes):
    return screen(read_facts(PLAIN | changes).facts, edition)


def result_of(method, edition=BUILT_IN, **changes):
    return screened(edition, **changes)["methods"][method]


def assumed(result):
    return {assumption["fact"] for assumption in result["assumed"]}
