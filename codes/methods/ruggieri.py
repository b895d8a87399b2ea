"""Ruggieri et al. (2020), as Panyaroj (2023) gives it: a checklist of structure, contents and readiness."""

from functools import lru_cache
from typing import NamedTuple

from codes.editions import Edition
from codes.facts import Facts
from codes.methods.assumptions import assume_soil, fact_label, place_assumptions
from codes.methods.method import SCORE, Building, Method, brief, incomplete, scored, settle
from codes.result import MethodResult
from codes.thailand.hazard import Site, design_accelerations
from codes.wording import phrase
from codes.working import UNVERIFIED, Assumption, Step, step

GROUPS = {"structural_index": "str_", "nonstructural_index": "nst_", "organisational_index": "org_"}
HALVES = {"low": 0, "medium": 1, "high": 2}  # of a question's highest score
# The study's constants, unless marked.
STRUCTURAL_WEIGHT = 0.6
NONSTRUCTURAL_WEIGHT = 0.4
UNUSABLE_OVER = 0.67
FUNCTION_WEIGHT = 0.8
ORGANISATION_WEIGHT = 0.2
LARGEST_HAZARD = 1.67
HAZARD_PER_SDS = 0.577  # our decision: it gives the study's 1.40 in Chiang Rai town
FEW_OCCUPANTS_UNDER, MANY_OCCUPANTS_OVER = 150, 300
EXPOSURE_FEW, EXPOSURE_SOME, EXPOSURE_MANY = 1.0, 1.15, 1.25
MEDIUM_FROM = 0.33
HIGH_FROM = 0.67

GIVEN = phrase("ruggieri.given", "As given")()
ANSWERED = phrase("ruggieri.answered", "{points:g} of {highest:g} points, over the questions that apply")
FUNCTION = phrase("ruggieri.function", "Functionality, FUNC")()
UNUSABLE = phrase("ruggieri.unusable", "0, as the structural index is above 0.67")()
VULNERABILITY = phrase("ruggieri.vulnerability", "Vulnerability, VULN")()
NO_FUNCTION = phrase("ruggieri.no_function", "1, as FUNC is 0")()
HAZARD = phrase("ruggieri.hazard", "Hazard, HAZ")()
EXPOSURE = phrase("ruggieri.exposure", "Exposure, EXP")()
EXPOSURE_RULE = phrase(
    "ruggieri.exposure_rule", "{occupants} occupants: 1 under 150, 1.15 up to 300, 1.25 above"
)
FORMULA = "VULN × HAZ / 1.67 × EXP / 1.25"
PER_HAZARD = step(
    phrase("ruggieri.largest_hazard", "Largest HAZ")(),
    "÷",
    LARGEST_HAZARD,
    "Ruggieri et al. 2020",
    "study",
)
PER_EXPOSURE = step(
    phrase("ruggieri.largest_exposure", "Largest EXP")(),
    "÷",
    EXPOSURE_MANY,
    "Ruggieri et al. 2020",
    "study",
)
FROM_SITE = phrase(
    "ruggieri.from_site",
    "The hazard factor is not given: {hazard:.2f} comes from the site's SDS, by our own rule.",
)
NOT_A_SCHOOL = phrase("ruggieri.not_a_school", "The checklist was written for schools.")()


class Question(NamedTuple):
    key: str
    highest: int  # hundredths
    provenance: str


@lru_cache(maxsize=64)
def _questions(edition: Edition) -> dict[str, list[Question]]:
    questions = [
        Question(key, cell.hundredths, cell.provenance) for (key,), cell in edition.tables["ruggieri"].items()
    ]
    return {index: [q for q in questions if q.key.startswith(prefix)] for index, prefix in GROUPS.items()}


def _index(facts: Facts, key: str, questions: list[Question]) -> tuple[float, Step] | list[str]:
    """A group's index and its line, or the facts that it lacks."""
    if key in facts:
        return facts[key], step(fact_label(key), "", facts[key], GIVEN, "surveyed")
    if unanswered := [question.key for question in questions if question.key not in facts]:
        return [key] if len(unanswered) == len(questions) else unanswered
    halves = highest = 0
    provenance = ""
    for question, weight, its_provenance in questions:
        if (answer := facts[question]) != "na":
            halves += HALVES[answer] * weight
            highest += weight
            if provenance not in UNVERIFIED:
                provenance = its_provenance
    if not highest:
        return [key]
    index = halves / (2 * highest)
    return index, step(
        fact_label(key), "", brief(index), ANSWERED(points=halves / 200, highest=highest / 100), provenance
    )


def _hazard_of(sds: float) -> float:
    return min(LARGEST_HAZARD, 1 + HAZARD_PER_SDS * sds)


def _hazard(facts: Facts, site: Site | None) -> tuple[float, Step, list[Assumption]]:
    if "ruggieri_hazard" in facts or site is None:
        return facts["ruggieri_hazard"], step(HAZARD, "×", facts["ruggieri_hazard"], GIVEN, "surveyed"), []
    hazard = _hazard_of(site["sds"])
    assumed = place_assumptions(site)
    ss, s1 = site["ss"], site["s1"]
    # Soil A shakes least, so if it gives the same hazard every soil does.
    if (
        "soil" not in facts
        and ss is not None
        and s1 is not None
        and _hazard_of(design_accelerations(ss, s1, "A")[0]) != hazard
    ):
        assumed.append(assume_soil(site["soil"]))
    assumed.append(
        {"fact": "ruggieri_hazard", "value": brief(hazard), "text": FROM_SITE(hazard=brief(hazard))}
    )
    return (
        hazard,
        step(HAZARD, "×", brief(hazard), f"min(1.67, 1 + 0.577 × SDS {site['sds']:.5g})", "decision"),
        assumed,
    )


def _vulnerability(
    structural: float, nonstructural: float, organisational: float
) -> tuple[float, list[Step]]:
    if settle(structural) > UNUSABLE_OVER:
        return 1.0, [
            step(FUNCTION, "", 0.0, UNUSABLE, "study"),
            step(VULNERABILITY, "", 1.0, NO_FUNCTION, "study"),
        ]
    function = 1 - (STRUCTURAL_WEIGHT * structural + NONSTRUCTURAL_WEIGHT * nonstructural)
    vulnerability = max(
        0.0, FUNCTION_WEIGHT - (FUNCTION_WEIGHT * function - ORGANISATION_WEIGHT * organisational)
    )
    return vulnerability, [
        step(
            FUNCTION,
            "",
            brief(function),
            f"1 − (0.6 × {structural:.5g} + 0.4 × {nonstructural:.5g})",
            "study",
        ),
        step(
            VULNERABILITY,
            "",
            brief(vulnerability),
            f"0.8 − (0.8 × {function:.5g} − 0.2 × {organisational:.5g})",
            "study",
        ),
    ]


def assess(building: Building, edition: Edition) -> MethodResult:
    facts = building.facts
    indices: dict[str, float] = {}
    steps, missing = [], []
    for key, questions in _questions(edition).items():
        found = _index(facts, key, questions)
        if isinstance(found, list):
            missing += found
        else:
            indices[key] = found[0]
            steps.append(found[1])
    missing += building.lacks(("occupants",) if "ruggieri_hazard" in facts else ("occupants", "province"))
    if missing:
        return incomplete(missing)
    vulnerability, lines = _vulnerability(*indices.values())
    hazard, hazard_line, assumed = _hazard(facts, building.site)
    occupants = facts["occupants"]
    exposure = (
        EXPOSURE_FEW
        if occupants < FEW_OCCUPANTS_UNDER
        else EXPOSURE_SOME
        if occupants <= MANY_OCCUPANTS_OVER
        else EXPOSURE_MANY
    )
    score = settle(vulnerability * hazard / LARGEST_HAZARD * exposure / EXPOSURE_MANY)
    steps += [
        *lines,
        hazard_line,
        PER_HAZARD,
        step(EXPOSURE, "×", exposure, EXPOSURE_RULE(occupants=occupants), "study"),
        PER_EXPOSURE,
        step(SCORE, "=", score, FORMULA, "study"),
    ]
    level = "low" if score < MEDIUM_FROM else "medium" if score < HIGH_FROM else "high"
    notes = [] if facts.get("use") in ("school", "nursery") else [NOT_A_SCHOOL]
    return scored(score, level, steps, assumed if score else [], (), notes, **indices)


METHOD = Method(
    name="ruggieri",
    title=phrase("ruggieri.title", "Ruggieri et al. 2020"),
    about=phrase(
        "ruggieri.about",
        "A checklist of the structure, of what could fall, and of how ready the occupants are. It runs from "
        "0 to 1; lower is safer.",
    ),
    scale=phrase("ruggieri.scale", "Low risk under 0.33, medium under 0.67, high from 0.67."),
    limits=phrase(
        "ruggieri.limits",
        "Written for schools, and rests on the surveyor's judgement. Three questions' weights are recalled, "
        "and the hazard factor from SDS is our decision.",
    ),
    decimals=2,
    votes=True,
    thresholds=(MEDIUM_FROM, HIGH_FROM),
    assess=assess,
)
