"""A pier's demand-capacity ratios (DCRs)."""

import logging
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any

from codes.bridges import demand, verdict
from codes.bridges.flexure import check_flexure
from codes.bridges.pier_inputs import read_pier
from codes.bridges.shear import check_shear
from codes.bridges.steps import DIRECTIONS, line
from codes.errors import Refused
from codes.wording import phrase

_logger = logging.getLogger(__name__)

_UNSOLVED = phrase(
    "bridge.refuse.unsolved", "The section could not be solved for these loads. Check their sizes and units."
)


def assess(raw: Mapping[str, Any], spectrum: Callable[[float], float] | None = None) -> dict[str, Any]:
    """The `pier-dcr` result, with its text as messages. Raises `Refused`.

    `spectrum` gives one earthquake's acceleration in g at a period, in place of the site's.
    """
    pier = read_pier(raw)
    given = pier.given
    category = demand.performance_category(pier.site["sd1"])
    r = demand.RESPONSE_FACTORS[given["substructure"]][given["importance"]]
    steps = [*pier.site["steps"], line("category", category, "="), line("r", r)]
    loads = demand.gravity_loads(given, steps)
    steps += [line("modulus", pier.section.modulus_mpa), line("stiffness_factor", given["stiffness_factor"])]
    along, across = (
        demand.sway(pier, direction, loads.weight, r, steps, spectrum) for direction in DIRECTIONS
    )
    result: dict[str, Any] = {
        "category": category,
        "r": r,
        "columns": given["columns"],
        "ll_kn": loads.live,
        "weight_kn": loads.weight,
        "n_max_kn": loads.n_max,
        "n_min_kn": loads.n_min,
        "longitudinal": along,
        "transverse": across,
        **check_flexure(pier.section, loads, (along["moment_knm"], across["moment_knm"]), steps),
        **check_shear(pier, loads, (along["shear_kn"], across["shear_kn"]), category, steps),
    }
    crushed = result["dcr_flexure"] is None
    governing = "axial" if crushed else max(verdict.MODES, key=lambda mode: result[f"dcr_{mode}"])
    dcr = max(result[f"dcr_{governing}"], result["dcr_shear"])
    result |= {
        "governing": governing,
        "dcr": dcr,
        "adequate": dcr <= 1 and (category == "1" or not result["shear_critical"]),
    }
    return result | {
        "verdict": verdict.verdict(result),
        "brittle_warning": verdict.brittle_warning(result),
        "assumed": verdict.assumptions(pier),
        "scope": verdict.SCOPE(),
        "site": {key: value for key, value in pier.site.items() if key not in ("steps", "assumed")},
        "steps": steps,
    }


def assess_many(raws: Iterable[Any]) -> Iterator[dict[str, Any]]:
    """A result for each pier, in order. One that cannot be assessed gives {"errors": {field: [message]}}."""
    for raw in raws:
        try:
            yield assess(raw)
        except Refused as refused:
            yield {"errors": refused.errors}
        except ArithmeticError:
            _logger.exception("A pier's section was not solved")
            yield {"errors": {"section": [_UNSOLVED()]}}
