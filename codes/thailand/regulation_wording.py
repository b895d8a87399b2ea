"""What the regulation check says, in Thai and English."""

from codes.wording import Phrase, phrase


def _phrases(group: str, rows: list[tuple[str, str]]) -> dict[str, Phrase]:
    return {name: phrase(f"regulation.{group}.{name}", en) for name, en in rows}


TITLES = _phrases(
    "title",
    [
        ("2540", "Ministerial Regulation No. 49, B.E. 2540 (1997)"),
        ("2550", "Ministerial Regulation B.E. 2550 (2007)"),
        ("2564", "Ministerial Regulation B.E. 2564 (2021)"),
    ],
)
AREAS = _phrases(
    "area",
    [
        ("2540.1", "One of the ten provinces named"),
        ("2550.watch", "Watch area"),
        ("2550.1", "Area 1: very soft soil, distant earthquakes"),
        ("2550.2", "Area 2: near faults"),
        ("2564.1", "Area 1: under watch"),
        ("2564.2", "Area 2: moderate effects"),
        ("2564.3", "Area 3: high effects"),
    ],
)
REASONS = _phrases(
    "reason",
    [
        ("essential", "A building essential to the public"),
        ("hazardous", "A store of hazardous substances"),
        ("public", "A public building"),
        ("school", "A school or college"),
        ("nursery", "A nursery"),
        ("care", "A nursery or care home"),
        ("residential", "An apartment building or dormitory"),
        ("state", "A prison or government office"),
        ("any", "Any building"),
    ],
)
LIMITS = _phrases(
    "limit",
    [
        ("none", "{building}, of any size"),
        ("occupants", "{building} for {limit:,} people or more"),
        ("floor_area_m2", "{building} of {limit:,} m² or more"),
        ("floor_area_m2.over", "{building} of over {limit:,} m²"),
        ("height_m", "{building} {limit} m high or more"),
        ("height_m.over", "{building} over {limit} m high"),
        ("storeys", "{building} of {limit} storeys or more"),
    ],
)
CLAUSE = phrase("regulation.clause", "B.E. {edition}, clause {clause}")
CLAUSE_UNREAD = phrase("regulation.clause_unread", "Regulation No. 49, clause not checked")
DUTIES = _phrases(
    "duty",
    [
        ("ductility", "The whole structure must be detailed for at least limited ductility."),
        (
            "dynamic",
            "The building is irregular, so it needs a dynamic analysis by a senior licensed engineer.",
        ),
        ("static", "The building is regular, so it is designed for the static base shear V = ZIKCSW."),
        (
            "dynamic_if",
            "If the building is irregular, it needs a dynamic analysis by a senior licensed engineer.",
        ),
        ("static_if", "If the building is regular, it is designed for the static base shear V = ZIKCSW."),
    ],
)
CHANGED_THAT_YEAR = phrase(
    "regulation.changed_that_year",
    "The rule changed during {year}: the date of the building permit decides which one applied.",
)
NOTES = _phrases(
    "note",
    [
        (
            "not_retroactive",
            "A regulation does not bind a building that already stood or had a permit "
            "(B.E. 2550, clause 14; recalled for B.E. 2564).",
        ),
        ("year_unknown", "The year built is unknown: find it to tell which regulation was in force."),
        (
            "recalled_2540",
            "The list of buildings in Regulation No. 49 is recalled, not checked against the Royal Gazette.",
        ),
        (
            "recalled_2564",
            "The list for area 3 of B.E. 2564 is recalled, not checked against the Royal Gazette.",
        ),
    ],
)
THEN = _phrases(
    "then",
    [
        ("yes", "This building had to be designed for earthquakes when it was built"),
        ("no", "This building did not have to be designed for earthquakes when it was built"),
        (
            "unknown",
            "It is not known whether this building had to be designed for earthquakes when it was built",
        ),
    ],
)
TODAY = _phrases(
    "today",
    [
        ("yes", "it would have to be today"),
        ("no", "it would not have to be today"),
        ("unknown", "more facts are needed to tell whether it would have to be today"),
    ],
)
SUMMARY_AND = phrase("regulation.summary_and", "{then}, and {today}.")
SUMMARY_BUT = phrase("regulation.summary_but", "{then}, but {today}.")
