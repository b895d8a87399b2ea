"""Every method against observed damage. A report is plain JSON with messages:

rows, severe   the buildings compared, and how many were severely damaged
site           a message: the site that all were given
defaults       [{why, rows}]: facts that were filled in
warnings
auc            method name to AUC, for the methods that have one
methods        by name: {rows, severe, unscored: [{why, rows}]}, and with both outcomes among its rows
               {auc, interval, caught_in_worst_20, most_catchable, misses, false_alarms, roc, lead}.
               misses and false_alarms are None without a published cut-off. lead is over the priority
               index, on the rows that both scored: {rows, auc, baseline_auc, difference, interval}
local          None, or {site, auc, methods} with each building's own shaking
"""

import json
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from typing import Any

import numpy as np

from codes.errors import Refused
from codes.facts import Facts
from codes.fragility.simulate import MODEL_VERSION, simulate_many
from codes.methods import METHODS
from codes.thailand.hazard import site_for
from codes.validation import readings, wording
from codes.validation.readings import BASELINE, FRAGILITY, SHAKING, Capacity, Opinion
from codes.validation.setting import Observation, common_site, defaults_for, local_sites, moved
from codes.validation.statistics import FEWEST_OF_AN_OUTCOME, WORST_SHARE, Ranking
from codes.wording import Message

Report = dict[str, Any]
Progress = Callable[[int, int], None]

MOST_BUILDINGS = 20_000
GOAL = 0.05
_BATCH = 16


def check(observations: Sequence[Observation]) -> None:
    """Raises `Refused` unless some buildings are severely damaged and some are not."""
    if len(observations) > MOST_BUILDINGS:
        raise Refused.field("file", wording.TOO_MANY(most=MOST_BUILDINGS))
    damaged = sum(each.severe for each in observations)
    if damaged in (0, len(observations)):
        raise Refused.field("severe", wording.ONE_OUTCOME(severe=damaged, others=len(observations) - damaged))


def validate(observations: Sequence[Observation], progress: Progress | None = None) -> Report:
    check(observations)
    severe = np.array([each.severe for each in observations], dtype=bool)
    damaged, others = int(severe.sum()), int((~severe).sum())
    site_facts, site, about_site = common_site(observations)
    defaults = [defaults_for(each.facts) for each in observations]
    buildings = [
        moved(each.facts | more, site_facts) for each, more in zip(observations, defaults, strict=True)
    ]
    capacities = _capacities(buildings, progress)
    local = None
    if own := local_sites(observations, site):
        opinions = map(_opinions, buildings, capacities, own[0])
        local = {"site": own[1], **_compare(list(opinions), severe, (*METHODS, FRAGILITY, SHAKING))}
    opinions = map(_opinions, buildings, capacities, [site_facts] * len(buildings))
    is_small = min(damaged, others) < FEWEST_OF_AN_OUTCOME
    return {
        "rows": len(observations),
        "severe": damaged,
        "site": about_site,
        "defaults": tally(wording.DEFAULTS[key]() for each in defaults for key in each),
        "warnings": [wording.FEW(fewest=FEWEST_OF_AN_OUTCOME)] if is_small else [],
        **_compare(list(opinions), severe, (*METHODS, FRAGILITY)),
        "local": local,
        "model_version": MODEL_VERSION,
    }


def tally(reasons: Iterable[Message]) -> list[dict[str, Any]]:
    counts = Counter(json.dumps(why, sort_keys=True) for why in reasons)
    return [{"why": json.loads(why), "rows": rows} for why, rows in counts.most_common()]


def _capacities(buildings: Sequence[Facts], progress: Progress | None) -> list[Capacity | Message]:
    found: list[Capacity | Message] = []
    for start in range(0, len(buildings), _BATCH):
        found += map(readings.capacity, simulate_many(buildings[start : start + _BATCH]))
        if progress:
            progress(len(found), len(buildings))
    return found


def _opinions(facts: Facts, capacity: Capacity | Message, at: Facts) -> dict[str, Opinion | Message]:
    if (site := site_for(at)) is None:
        return dict.fromkeys(readings.TITLES, wording.NO_SHAKING())
    return readings.opinions(moved(facts, at)) | {
        FRAGILITY: readings.fragility_opinion(capacity, site),
        SHAKING: Opinion(site["sds"]),
    }


def _compare(
    opinions: list[dict[str, Opinion | Message]], severe: np.ndarray, names: Iterable[str]
) -> Report:
    baseline = _concerns([each[BASELINE] for each in opinions])
    methods = {}
    for name in names:
        own = [each[name] for each in opinions]
        methods[name] = _figures(own, severe)
        if "auc" in methods[name]:
            methods[name]["lead"] = None if name == BASELINE else _lead(_concerns(own), baseline, severe)
    return {"auc": {name: each["auc"] for name, each in methods.items() if "auc" in each}, "methods": methods}


def _concerns(opinions: list[Opinion | Message]) -> np.ndarray:
    return np.array([each.concern if isinstance(each, Opinion) else np.nan for each in opinions])


def _has_both(severe: np.ndarray) -> bool:
    return bool(severe.any() and not severe.all())


def _figures(opinions: list[Opinion | Message], all_severe: np.ndarray) -> Report:
    concern = _concerns(opinions)
    scored = ~np.isnan(concern)
    severe = all_severe[scored]
    counts = {
        "rows": len(severe),
        "severe": int(severe.sum()),
        "unscored": tally(each for each in opinions if not isinstance(each, Opinion)),
    }
    if not _has_both(severe):
        return counts
    ranking = Ranking(concern[scored], severe)
    passed = [each.cleared for each in opinions if isinstance(each, Opinion)]
    has_cut_off, cleared = None not in passed, np.array(passed, dtype=bool)
    return counts | {
        "auc": round(ranking.auc(), 4),
        "interval": [round(end, 4) for end in ranking.interval()],
        "caught_in_worst_20": round(ranking.caught(), 4),
        "most_catchable": round(min(1.0, WORST_SHARE / float(severe.mean())), 4),
        "misses": int((cleared & severe).sum()) if has_cut_off else None,
        "false_alarms": int((~cleared & ~severe).sum()) if has_cut_off else None,
        "roc": ranking.roc(),
    }


def _lead(concern: np.ndarray, baseline: np.ndarray, severe: np.ndarray) -> Report | None:
    both = ~np.isnan(concern + baseline)
    if not _has_both(severe[both]):
        return None
    own, rival = (Ranking(each[both], severe[both]) for each in (concern, baseline))
    return {
        "rows": int(both.sum()),
        "auc": round(own.auc(), 4),
        "baseline_auc": round(rival.auc(), 4),
        "difference": round(own.auc() - rival.auc(), 4),
        "interval": [round(end, 4) for end in own.interval(rival)],
    }
