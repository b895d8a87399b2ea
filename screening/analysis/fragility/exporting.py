"""Curves as CSV, and as a fragility model for the OpenQuake engine."""

import math
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import IO, Any
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from django.db.models import QuerySet

from codes.fragility.stripes import total_beta
from codes.wording import Message
from screening.analysis.fragility import wording
from screening.analysis.fragility.current import is_stale, left_out
from screening.analysis.models import STATES, FragilityRun
from screening.buildings.models import Building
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
<description>Simplified storey models by quakescreen, on synthetic records unless a comment says otherwise.\
 Intensity is spectral acceleration in g at each building's first period.\
 Each spread holds the scatter between records and the model's own uncertainty.</description>
<limitStates>{" ".join(f"ds{state}" for state in STATES)}</limitStates>
"""
FOOT = "</fragilityModel>\n</nrml>\n"
# As the exposure export names its assets.
_ID = re.compile(r"[A-Za-z0-9][A-Za-z0-9_-]{0,49}")
# OpenQuake holds a curve flat outside minIML and maxIML, so they lie where it is flat already.
_BETAS_SPANNED = 5


def _each(runs: QuerySet[FragilityRun], progress: Progress) -> Iterator[FragilityRun]:
    keys = list(runs.order_by("building_id").values_list("pk", flat=True))
    rows = FragilityRun.objects.select_related("simulation", "building__result").defer(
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
    ids: set[str] = set()
    problems = []
    out.write(HEAD.encode())
    for run in _each(runs, progress):
        if is_stale(run, run.building):
            problems.append(left_out(run.building, [wording.STALE()]))
        elif not all(curve["identifiable"] for curve in run.simulation.output["curves"]):
            problems.append(left_out(run.building, [wording.NOT_FITTED()]))
        else:
            ids.add(name := _id_of(run.building, ids))
            if run.editor_name:
                out.write(b"<!-- The next model was edited by an engineer. -->\n")
            if run.suite_digest:
                out.write(b"<!-- The next curves come from uploaded records. -->\n")
            out.write(tostring(_function(name, run.simulation.output)) + b"\n")
    out.write(FOOT.encode())
    return len(ids), problems


def _id_of(building: Building, taken: set[str]) -> str:
    """Two organisations may use one reference."""
    reference = building.reference
    return reference if _ID.fullmatch(reference) and reference not in taken else str(building.uid)


def _function(name: str, output: dict[str, Any]) -> Element:
    curves = [
        (curve["median"] * output["site"]["sa_g"], beta)
        for curve in output["curves"]
        if (beta := total_beta(output, curve))
    ]
    least = min(median * math.exp(-_BETAS_SPANNED * beta) for median, beta in curves)
    most = max(median * math.exp(_BETAS_SPANNED * beta) for median, beta in curves)
    function = Element("fragilityFunction", id=name, format="continuous", shape="logncdf")
    limits = {"noDamageLimit": f"{least:.6g}", "minIML": f"{least:.6g}", "maxIML": f"{most:.6g}"}
    SubElement(function, "imls", {"imt": f"SA({max(round(output['period_s'], 3), 0.01)})", **limits})
    for state, (median, beta) in zip(STATES, curves, strict=True):
        # OpenQuake takes the mean and deviation of the intensity itself, not of its logarithm.
        mean = median * math.exp(beta**2 / 2)
        deviation = mean * math.sqrt(math.expm1(beta**2))
        SubElement(function, "params", ls=f"ds{state}", mean=f"{mean:.6g}", stddev=f"{deviation:.6g}")
    indent(function)
    return function


@dataclass(frozen=True)
class Format:
    extension: str
    write: Callable[[IO[bytes], QuerySet[FragilityRun], Progress], Written]


FORMATS = {"csv": Format("csv", write_csv), "nrml": Format("xml", write_nrml)}
