"""Curves as CSV, and as a fragility model for the OpenQuake engine."""

import math
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import IO, Any, NamedTuple
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from django.db.models import QuerySet

from codes.fragility.stripes import total_beta
from codes.risk import site_acceleration
from codes.thailand.hazard import Site, site_for
from codes.wording import Message
from screening.analysis.fragility import wording
from screening.analysis.fragility.current import is_stale, left_out
from screening.analysis.models import STATES, FragilityRun
from screening.files.spreadsheets import write_rows

Progress = Callable[[int, int], None]
# How many buildings were written, and those that were left out.
Written = tuple[int, list[Message]]

HEADERS = (
    *("reference", "name", "province", "district", "stale", "state", "identifiable"),
    *("median_dbe", "median_low_dbe", "median_high_dbe", "beta", "beta_total", "period_s", "median_sa_g"),
    *(
        "chance_at_dbe",
        "chance_at_mce",
        "chance_basis",
        "records",
        "suite_name",
        "model",
        "edited_by",
        "run_at",
    ),
)
HEAD = f"""<?xml version="1.0" encoding="UTF-8"?>
<nrml xmlns="http://openquake.org/xmlns/nrml/0.5">
<fragilityModel id="quakescreen" assetCategory="buildings" lossCategory="structural">
<description>{{}} Intensity is spectral acceleration in g at the nearest of a few periods,\
 with each median rescaled along the site's design spectrum.</description>
<limitStates>{" ".join(f"ds{state}" for state in STATES)}</limitStates>
"""
FOOT = "</fragilityModel>\n</nrml>\n"
_SIMULATED = (
    "Simplified storey models by quakescreen, on synthetic records unless a comment says otherwise. "
    "Each spread holds the scatter between records and the model's own uncertainty."
)
# OpenQuake takes at most 256 periods, and works out the shaking at each. This grid is our own decision.
PERIODS_S = (0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.75, 1.0, 1.5, 2.0, 3.0, 4.0, 5.0)
_ID = re.compile(r"[A-Za-z0-9][A-Za-z0-9_-]{0,49}")
# OpenQuake holds a curve flat outside minIML and maxIML, so they lie where it is flat already.
_BETAS_SPANNED = 5


class Function(NamedTuple):
    """Four lognormal curves at one period of the grid."""

    period_s: float
    medians_g: tuple[float, ...]
    betas: tuple[float, ...]


def on_grid(site: Site, curves: Sequence[Mapping[str, Any]], betas: Sequence[float]) -> Function:
    """Moves every curve to the period nearest DS3's, keeping its chance under the site's design spectrum."""
    period = min(PERIODS_S, key=lambda each: abs(math.log(each / curves[2]["period_s"])))
    there = site_acceleration(site, period)
    medians = []
    for curve in curves:
        here = site_acceleration(site, curve["period_s"])
        medians.append(curve["median_g"] * (there / here if here and there else 1))
    # Reaching a state means reaching those below it.
    rising = (min(medians[state:]) for state in range(len(medians)))
    return Function(period, tuple(float(f"{each:.6g}") for each in rising), tuple(betas))


def simulated_function(site: Site, output: dict[str, Any]) -> Function | None:
    """None unless all four curves were fitted."""
    betas = [beta for curve in output["curves"] if (beta := total_beta(output, curve))]
    if len(betas) < len(STATES):
        return None
    curves = [
        {"period_s": output["period_s"], "median_g": curve["median"] * output["site"]["sa_g"]}
        for curve in output["curves"]
    ]
    return on_grid(site, curves, betas)


def repeated_references(references: Iterable[str]) -> set[str]:
    return {reference for reference, count in Counter(references).items() if count > 1}


def openquake_id(reference: str, uid: str, repeated: set[str]) -> str:
    """Two organisations may use one reference. Then neither keeps it, so that it cannot join wrongly."""
    return reference if _ID.fullmatch(reference) and reference not in repeated else uid


def _each(runs: QuerySet[FragilityRun], progress: Progress) -> Iterator[FragilityRun]:
    keys = list(runs.order_by("building_id").values_list("pk", flat=True))
    rows = FragilityRun.objects.select_related("simulation", "building__result__revision").defer(
        "building__result__packed"
    )
    for start in range(0, len(keys), 200):
        yield from rows.filter(pk__in=keys[start : start + 200]).order_by("building_id")
        progress(min(start + 200, len(keys)), len(keys))


def write_csv(out: IO[bytes], runs: QuerySet[FragilityRun], progress: Progress) -> Written:
    count = 0

    def rows() -> Iterator[list[Any]]:
        nonlocal count
        for run in _each(runs, progress):
            count += 1
            yield from _rows(run)

    write_rows(out, HEADERS, rows())
    return count, []


def _rows(run: FragilityRun) -> Iterator[list[Any]]:
    building, output = run.building, run.simulation.output
    for curve, dbe, mce in zip(output["curves"], run.chances("dbe"), run.chances("mce"), strict=True):
        yield [
            *(building.reference, building.name, building.province, building.district),
            "yes" if is_stale(run, building) else "no",
            f"DS{curve['state']}",
            "yes" if curve["identifiable"] else "no",
            *(curve[name] for name in ("median", "median_low", "median_high", "beta")),
            total_beta(output, curve),
            output["period_s"],
            curve["median"] and curve["median"] * output["site"]["sa_g"],
            *(dbe, mce, output["chances"]["dbe"]["basis"]),
            *("uploaded" if run.suite_digest else "synthetic", run.suite_name),
            *("edited" if run.editor_name else "from survey", run.editor_name),
            run.created_at.isoformat(timespec="seconds"),
        ]


def write_nrml(out: IO[bytes], runs: QuerySet[FragilityRun], progress: Progress) -> Written:
    """The format has no place for a warning that OpenQuake would pass on, so stale curves stay out."""
    repeated = repeated_references(runs.values_list("building__reference", flat=True))
    count, problems = 0, []
    out.write(HEAD.format(_SIMULATED).encode())
    for run in _each(runs, progress):
        building = run.building
        site = site_for(building.result.facts) if building.result else None
        if is_stale(run, building) or site is None:
            problems.append(left_out(building, [wording.STALE()]))
        elif (function := simulated_function(site, run.simulation.output)) is None:
            problems.append(left_out(building, [wording.NOT_FITTED()]))
        else:
            count += 1
            if run.editor_name:
                out.write(b"<!-- The next model was edited by an engineer. -->\n")
            if run.suite_digest:
                out.write(b"<!-- The next curves come from uploaded records. -->\n")
            out.write(function_xml(openquake_id(building.reference, str(building.uid), repeated), function))
    out.write(FOOT.encode())
    return count, problems


def function_xml(name: str, function: Function) -> bytes:
    curves = list(zip(function.medians_g, function.betas, strict=True))
    least = min(median * math.exp(-_BETAS_SPANNED * beta) for median, beta in curves)
    most = max(median * math.exp(_BETAS_SPANNED * beta) for median, beta in curves)
    element = Element("fragilityFunction", id=name, format="continuous", shape="logncdf")
    limits = {"noDamageLimit": f"{least:.6g}", "minIML": f"{least:.6g}", "maxIML": f"{most:.6g}"}
    SubElement(element, "imls", {"imt": f"SA({function.period_s})", **limits})
    for state, (median, beta) in zip(STATES, curves, strict=True):
        # OpenQuake takes the mean and deviation of the intensity itself, not of its logarithm.
        mean = median * math.exp(beta**2 / 2)
        deviation = mean * math.sqrt(math.expm1(beta**2))
        SubElement(element, "params", ls=f"ds{state}", mean=f"{mean:.6g}", stddev=f"{deviation:.6g}")
    indent(element)
    return tostring(element) + b"\n"


@dataclass(frozen=True)
class Format:
    extension: str
    write: Callable[[IO[bytes], QuerySet[FragilityRun], Progress], Written]


FORMATS = {"csv": Format("csv", write_csv), "nrml": Format("xml", write_nrml)}
