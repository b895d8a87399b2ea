"""A building as named cells: its facts, what it is a record of, its extra columns and its results."""

from collections.abc import Iterator
from functools import cache
from typing import Any

from codes.errors import Refused
from codes.facts import FACTS
from codes.facts.headers import Closeness, match_header
from codes.methods import METHODS
from codes.methods.dpt import UNOFFICIAL
from codes.thailand.places import DISTRICTS, PROVINCES
from codes.wording import phrase, render
from codes.working import UNVERIFIED
from screening.buildings.checks import tools_with
from screening.buildings.summary import FIGURES
from screening.exchange.exports.selection import Entry, Selection
from screening.files.kobo.xlsform import district_label
from screening.files.mapping import DISTRICT_CODE, RECORD_OF
from screening.files.scores import ANSWERS, SITE_COLUMNS

# Text, numbers and booleans by header. An unknown value is absent.
Cells = dict[str, Any]

FACT_HEADERS = (*FACTS, RECORD_OF)
RESULT_HEADERS = tuple(
    f"result_{name}"
    for name in (
        *("source", "state", "visit_outcome", "surveyed_on", "surveyor", "risk", "detailed_evaluation"),
        *("counted", "computed_risk", "overruled_by", "overruled_reason"),
        *("failed_checks", "undecided_checks"),
        *("caveat", "provisional", "regulation_gap", *SITE_COLUMNS),
        *(f"{method}{part}" for method in METHODS for part in ("", "_level")),
        *("missing", "district_code", "edition", "uid", "damage", "left_out"),
        *(*FIGURES, "collapse_50y_best", "collapse_50y_worst", "people", "people_estimated", "place"),
        *("notice", "notice_disputed", "inspected_on", "reinspect_by"),
    )
)
EXTRA_PREFIX = "extra: "
_LISTS = [key for key, fact in FACTS.items() if fact.kind == "choices"]

OWN_RULE = phrase("exports.own_rule", "The rule for the overall risk is our own.")
DPT_TABLE = phrase("exports.dpt_table", "The DPT table is not the official one.")
PROVISIONAL = phrase("exports.provisional", "Resting on recalled or borrowed figures: {names}.")
CHANGED = phrase("exports.changed", "An import added the column “{header}” during the export. Export again.")


def table(selection: Selection, counted: bool = True) -> tuple[list[str], Iterator[list[Any]]]:
    """Headers and rows for a spreadsheet: booleans as words, and None where nothing is known."""
    extra = dict.fromkeys(map(extra_header, selection.extra_headers()))
    headers = [*FACT_HEADERS, *extra, *RESULT_HEADERS]
    places = {header: place for place, header in enumerate(headers)}

    def rows() -> Iterator[list[Any]]:
        for entry in selection.entries(counted):
            row: list[Any] = [None] * len(headers)
            for header, value in cells_of(entry, selection.language).items():
                if header not in places:
                    raise Refused.field("export", CHANGED(header=header))
                row[places[header]] = ANSWERS[value] if type(value) is bool else value
            yield row

    return headers, rows()


def cells_of(entry: Entry, language: str) -> Cells:
    cells = dict(entry.facts)
    for key in _LISTS:
        if key in cells:
            cells[key] = ";".join(cells[key]) or "none"
    if "province" in cells:
        cells["province"] = PROVINCES[cells["province"]].name(language)
    if "district" in cells:
        cells["district"] = _district_name(cells["district"], language)
    cells[RECORD_OF] = "campus" if entry.whole_campus else "building"
    for header, text in entry.extra_columns.items():
        cells[extra_header(header)] = text
    for name, value in _results(entry, language).items():
        if value is not None and value != "":
            cells[f"result_{name}"] = value
    return cells


@cache
def _district_name(code: str, language: str) -> str:
    return district_label(DISTRICTS[code], language)


def extra_header(header: str) -> str:
    """A column that was kept as extra against its header's meaning must not come back as that fact."""
    match = match_header(header)
    # Any other match loses to the fact's own column, which is always there.
    if match and (match.closeness == Closeness.EXACT or match.key in (DISTRICT_CODE, RECORD_OF)):
        return EXTRA_PREFIX + header
    return header


def _results(entry: Entry, language: str) -> Cells:
    results: Cells = {
        "source": entry.source or "none",
        "state": entry.state,
        "visit_outcome": entry.outcome,
        "surveyed_on": entry.surveyed_on,
        "surveyor": entry.surveyor,
        "risk": entry.risk,
        "detailed_evaluation": ANSWERS[entry.detailed_evaluation],
        "computed_risk": entry.computed_risk,
        "damage": entry.damage,
        "place": entry.place,
        **_figures(entry),
        **(entry.notice or {}),
        "left_out": entry.left_out,
        "district_code": entry.facts.get("district"),
        "uid": entry.uid,
        "counted": ANSWERS[not entry.left_out],
    }
    if entry.screened:
        results |= _scores(entry.screened, language)
    if ruling := entry.overruling:
        results |= {"overruled_by": ruling.author_name, "overruled_reason": ruling.reason}
    if entry.doubts:
        results |= {
            "failed_checks": ";".join(tools_with("fail", entry.doubts)),
            "undecided_checks": ";".join(tools_with("unknown", entry.doubts)),
        }
    return results


def _figures(entry: Entry) -> Cells:
    """To three significant figures: enough to sum and to sort."""
    figures = {key: value for key, value in (entry.figures or {}).items() if value is not None}
    if "collapse_50y" in figures and entry.screened:
        figures["collapse_50y_best"], figures["collapse_50y_worst"] = entry.screened["risk"][
            "collapse_50y_range"
        ]
    cells: Cells = {key: float(f"{value:.3g}") for key, value in figures.items()}
    if "people" in figures:
        cells |= {
            "people": round(figures["people"]),
            "people_estimated": ANSWERS["occupants" not in entry.facts],
        }
    return cells


def _scores(screened: dict[str, Any], language: str) -> Cells:
    site, methods = screened["site"] or {}, screened["methods"]
    gap = screened["regulation"] and screened["regulation"]["gap"]
    provisional = [name for name, method in methods.items() if method.get("provisional")]
    if any(step["provenance"] in UNVERIFIED for step in site.get("steps", ())):
        provisional.append("site")
    if gap is not None:  # two of the three regulations' lists of buildings are recalled
        provisional.append("regulation_gap")
    scores: Cells = {
        "caveat": _caveat(tuple(provisional), UNOFFICIAL in methods["dpt"].get("notes", ()), language),
        "provisional": ";".join(provisional),
        "regulation_gap": ANSWERS[gap],
        "missing": ";".join(dict.fromkeys(key for m in methods.values() for key in m.get("missing", ()))),
        "edition": screened["edition"],
        **{key: round(site[key], 3) for key in SITE_COLUMNS if site.get(key) is not None},
    }
    for name, method in methods.items():
        if method["status"] == "scored":
            scores[name] = float(METHODS[name].shown(method["score"]).replace("−", "-"))
        scores[f"{name}_level"] = method.get("level", method["status"])
    return scores


@cache
def _caveat(provisional: tuple[str, ...], unofficial_dpt: bool, language: str) -> str:
    sentences = [OWN_RULE(), unofficial_dpt and DPT_TABLE(), provisional and PROVISIONAL(names=provisional)]
    return " ".join(render(each, language) for each in sentences if each)
