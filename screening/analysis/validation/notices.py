"""A response's notices against the predictions made before its earthquake, as tables."""

from collections import Counter
from typing import Any

import numpy as np
from django.utils.translation import gettext as _

from codes.risk.level import LEVEL_NAMES
from codes.validation.forecasts import ranked, shares
from codes.validation.statistics import FEWEST_OF_AN_OUTCOME
from screening.analysis.scenarios.estimating import Estimator
from screening.analysis.validation.predictions import Prediction, predictions_before
from screening.analysis.validation.shares import Table
from screening.buildings.models import Building, Inspection, Notice, Response
from screening.buildings.totals import LEVELS_WORST_FIRST
from screening.core.templatetags.display import say

NOTICES = (Notice.RED, Notice.YELLOW, Notice.GREEN)
CONCERN = {"low": 0, "medium": 1, "high": 2}


def compare_notices(response: Response) -> dict[str, Any]:
    standing = Inspection.objects.shown().filter(response=response, stands=True)
    notice_of = dict(standing.values_list("building", "notice"))
    buildings = Building.objects.filter(pk__in=standing.values("building"))
    found = predictions_before(response.struck_at, buildings)
    # Inspections keep arriving while this is read.
    predictions = {key: found[key] for key in sorted(found.keys() & notice_of.keys())}
    notices = np.array([notice_of[key] for key in predictions], dtype=str)
    red, restricted = notices == Notice.RED, notices != Notice.GREEN
    levels = np.array([CONCERN.get(each.level) for each in predictions.values()], dtype=float)
    collapse = np.array([each.collapse_50y for each in predictions.values()], dtype=float)
    concerns = [(_("Risk level"), levels, levels), (_("Chance of collapse in 50 years"), collapse, collapse)]
    tables = []
    if response.scenario and predictions:
        changes = {key: each.columns for key, each in predictions.items()}
        rows = Estimator(response.scenario, buildings, changes).changed()
        extensive, moderate = (_in_order(rows, state, predictions) for state in ("extensive", "moderate"))
        concerns.append((_("The scenario's chance of damage"), extensive, moderate))
        tables = [
            _shares_table(_("Extensive damage or worse, against red"), extensive, red),
            _shares_table(_("Moderate damage or worse, against red or yellow"), moderate, restricted),
        ]
    return {
        "inspected": len(notice_of),
        "predicted": len(predictions),
        "unpredicted": len(notice_of) - len(predictions),
        "fewest": FEWEST_OF_AN_OUTCOME,
        "levels": _levels_table(notice_of, predictions),
        "rankings": {
            "title": "AUC",
            "headers": [
                _("Prediction"),
                _("Buildings"),
                _("Red against the rest"),
                _("Red or yellow against green"),
            ],
            "rows": [
                _ranking_row(title, ranked(of_red, red), ranked(of_restricted, restricted))
                for title, of_red, of_restricted in concerns
            ],
        },
        "shares": [table for table in tables if table["rows"]],
    }


def _in_order(rows: np.ndarray, state: str, predictions: dict[int, Prediction]) -> np.ndarray:
    chances = dict(zip(rows["id"].tolist(), rows[state].tolist(), strict=True))
    return np.array([chances.get(key) for key in predictions], dtype=float)


def _levels_table(notice_of: dict[int, str], predictions: dict[int, Prediction]) -> Table:
    counts = Counter(
        (predictions[key].level if key in predictions else "", notice) for key, notice in notice_of.items()
    )
    titles = {level: say(LEVEL_NAMES[level]) for level in LEVELS_WORST_FIRST} | {
        "": _("No earlier prediction")
    }
    return {
        "title": _("Notices by earlier risk level"),
        "headers": [_("Risk level"), *(notice.label for notice in NOTICES)],
        "rows": [
            {"title": title, "cells": [f"{counts[level, notice]:,}" for notice in NOTICES]}
            for level, title in titles.items()
        ],
    }


def _ranking_row(title: str, *rankings: dict[str, Any]) -> dict[str, Any]:
    cells = [
        "{:.2f} ({:.2f}–{:.2f})".format(each["auc"], *each["interval"]) if "auc" in each else _("Too few")
        for each in rankings
    ]
    return {"title": title, "cells": [f"{rankings[0]['buildings']:,}", *cells]}


def _shares_table(title: str, chance: np.ndarray, outcome: np.ndarray) -> Table:
    return {
        "title": title,
        "headers": [_("Predicted chance"), _("Buildings"), _("Predicted"), _("Observed")],
        "rows": [
            {
                "title": "{:.0%}–{:.0%}".format(*band["band"]) if band["band"] else _("All"),
                "cells": [f"{band['buildings']:,}", f"{band['predicted']:.1%}", f"{band['observed']:.1%}"],
            }
            for band in shares(chance, outcome)
        ],
    }
