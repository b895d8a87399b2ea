"""A building as a string of the GEM Building Taxonomy, version 3.3.

The codes are GEM's. Which code stands for which of our facts is our own decision.
"""

from codes.facts import Facts
from codes.facts.irregularity import plan_irregularity, vertical_irregularity

# Material, then the system that resists sideways load.
STRUCTURES = {
    "W1": "W+WLI/LWAL",
    "W1A": "W+WLI/LWAL",
    "W2": "W+WHE/LPB",
    "S1": "S/LFM",
    "S2": "S/LFBR",
    "S3": "S+SL/LFM",
    "S4": "HYB(CR;S)/LWAL",
    "S5": "S/LFINF",
    "C1": "CR/LFM",
    "C2": "CR/LWAL",
    "C3": "CR/LFINF",
    "PC1": "CR+PC/LWAL",
    "PC2": "CR+PC/LFM",
    "RM1": "MR/LWAL",
    "RM2": "MR/LWAL",
    "URM": "MUR/LWAL",
    "MH": "MATO",
}
# A use that no class fits is "other" (OCO); one that spans several subclasses gets the class alone.
OCCUPANCIES = {
    "hospital": "HEA",
    "emergency": "GOV:2",
    "utility": "OCO",
    "hazardous": "IND",
    "assembly": "COM",
    "museum": "COM",
    "library": "COM",
    "market": "COM:1",
    "station": "TRT",
    "hotel": "COM:3C",
    "entertainment": "COM:5",
    "car_park": "COM:4",
    "school": "EDU",
    "nursery": "EDU:1",
    "care_home": "RES:4",
    "prison": "RES:4",
    "government": "GOV:1",
    "apartment": "RES:2",
    "house": "RES:1",
    "office": "COM:3",
    "shop": "COM:1",
    "industrial": "IND",
    "other": "OCO",
}
PLAN: dict[str, tuple[str, ...]] = {"TOR": ("torsion",), "REC": ("reentrant_corner",)}
VERTICAL = {
    "SOS": ("soft_storey",),
    "CRW": ("cripple_wall",),
    "SHC": ("short_columns",),
    "POP": ("pounding",),
    "SET": ("out_of_plane_setback", "in_plane_setback"),
}


def gem_taxonomy(facts: Facts) -> str:
    """What is unknown is left out; nothing is assumed, and no building is called regular."""
    attributes = [
        STRUCTURES.get(facts.get("building_type", "")),
        f"H:{facts['storeys']}" if "storeys" in facts else None,
        f"Y:{facts['year_built']}" if "year_built" in facts else None,
        OCCUPANCIES.get(facts.get("use", "")),
        _irregularity(facts),
    ]
    return "/".join(filter(None, attributes)) or "UNK"


def _irregularity(facts: Facts) -> str | None:
    plan, vertical = _found(facts, PLAN), _found(facts, VERTICAL)
    if not plan and plan_irregularity(facts):
        plan = ["IRHO"]
    if not vertical and vertical_irregularity(facts) in ("moderate", "severe"):
        vertical = ["IRVO"]
    lists = [f"{name}({';'.join(found)})" for name, found in (("IRP", plan), ("IRV", vertical)) if found]
    return "+".join(["IRI", *lists]) if lists else None


def _found(facts: Facts, findings: dict[str, tuple[str, ...]]) -> list[str]:
    return [code for code, keys in findings.items() if any(map(facts.get, keys))]
