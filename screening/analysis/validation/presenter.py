"""A report in the reader's language, for a page or the terminal."""

from collections.abc import Iterator
from typing import Any

from django.utils.translation import gettext as _

from codes.validation.readings import BASELINE, FRAGILITY, SHAKING, TITLES
from codes.validation.report import GOAL, Report
from screening.core.plots import Axis, Plot, Series
from screening.core.templatetags.display import say

_NONE = "–"
_LEADING = (FRAGILITY, BASELINE, SHAKING)


def present(report: Report) -> dict[str, Any]:
    parts = [_part(report, _("With the same site for all"), has_goal=True)]
    if report["local"]:
        parts.append(_part(report["local"], _("With each building's local shaking"), has_goal=False))
    counts = {key: f"{report[key]:,}" for key in ("rows", "severe", "rows_left_out")}
    return {
        "counts": _(
            "Buildings compared: %(rows)s. Severely damaged: %(severe)s. Rows left out: %(rows_left_out)s."
        )
        % counts,
        "parts": parts,
        "key": [
            _(
                "AUC is the chance that a severely damaged building is ranked worse than one that is not. "
                "0.5 is a coin toss, and 1 is perfect. Brackets hold 95 in 100 bootstrap resamples."
            ),
            _(
                "The worst fifth is the fifth of buildings that a method ranks worst. By luck alone, it "
                "would hold a fifth of the severe damage."
            ),
            _(
                "A miss is severe damage in a building that passes the method's published cut-off. A false "
                "alarm fails it without severe damage. Both depend on the site."
            ),
            _(
                "The lead is over the priority index, on the buildings that both scored. Compare methods by "
                "it, since they do not all score the same buildings."
            ),
            _("The DPT tables are not the official ones, and the priority index's formula is recalled."),
        ],
        "defaults": [_counted(each) for each in report["defaults"]],
        **{name: say(report[name]) for name in ("warnings", "left_out", "notes")},
    }


def _part(part: Report, title: str, has_goal: bool) -> dict[str, Any]:
    methods = {name: part["methods"][name] for name in TITLES if name in part["methods"]}
    compared = {name: each for name, each in methods.items() if "auc" in each}
    groups = {
        _("ROC curves: simulation and index"): [name for name in _LEADING if name in compared],
        _("ROC curves: screening methods"): [name for name in compared if name not in _LEADING],
    }
    return {
        "title": title,
        "site": say(part["site"]),
        "headers": [
            _("Method"),
            _("Rows scored"),
            "AUC",
            _("Lead"),
            _("Caught in the worst fifth"),
            _("Misses"),
            _("False alarms"),
        ],
        "rows": [
            {"name": name, "title": say(TITLES[name]), "cells": _cells(each)}
            for name, each in methods.items()
        ],
        "verdict": _verdict(methods[FRAGILITY].get("lead"), has_goal),
        "unscored": [
            f"{say(TITLES[name])}: {_counted(reason)}"
            for name, each in methods.items()
            for reason in each["unscored"]
        ],
        "plots": [_roc_plot(title, names, compared) for title, names in groups.items() if names],
    }


def _counted(reason: dict[str, Any]) -> str:
    return _("%(why)s (Rows: %(rows)s)") % {"why": say(reason["why"]), "rows": f"{reason['rows']:,}"}


def _signed(number: float) -> str:
    return f"{number:+z.3f}".replace("-", "−")


def _cells(method: Report) -> list[str]:
    rows = f"{method['rows']:,}"
    if "auc" not in method:
        return [rows, _("Only one outcome") if method["rows"] else _NONE, *[_NONE] * 4]
    lead, severe = method["lead"], method["severe"]
    caught = {"caught": f"{method['caught_in_worst_20']:.0%}", "most": f"{method['most_catchable']:.0%}"}
    errors = ((method["misses"], severe), (method["false_alarms"], method["rows"] - severe))
    return [
        rows,
        "{:.3f} ({:.2f}–{:.2f})".format(method["auc"], *method["interval"]),
        "{} ({}, {})".format(*map(_signed, (lead["difference"], *lead["interval"]))) if lead else _NONE,
        _("%(caught)s (at most %(most)s)") % caught,
        *(_NONE if count is None else f"{count:,} / {among:,}" for count, among in errors),
    ]


def _verdict(lead: Report | None, has_goal: bool) -> str:
    if lead is None:
        return _("The simulation and the priority index share too few buildings to be compared.")
    low, high = lead["interval"]
    figures = {
        "rows": f"{lead['rows']:,}",
        "ours": f"{lead['auc']:.3f}",
        "index": f"{lead['baseline_auc']:.3f}",
    }
    sentences = [
        _(
            "On the %(rows)s buildings that both scored, the simulation's AUC is %(ours)s and the "
            "priority index's is %(index)s."
        )
        % figures
    ]
    if low <= 0 <= high:
        sentences.append(_("The difference could be luck."))
    else:
        sentences.append(
            _("The simulation ranks them better.") if low > 0 else _("The index ranks them better.")
        )
    if not has_goal:
        sentences.append(_("The index takes no account of shaking."))
    elif lead["difference"] >= GOAL:
        sentences.append(_("The goal, a lead of %(goal)s, is met here.") % {"goal": GOAL})
    else:
        sentences.append(_("The goal, a lead of %(goal)s, is missed.") % {"goal": GOAL})
    return " ".join(sentences)


def _roc_plot(title: str, names: list[str], methods: Report) -> Plot:
    series = [Series([0, 100], [0, 100], kind="faint")]
    for style, name in enumerate(names):
        across, up = (
            [100 * share for share in methods[name]["roc"][key]] for key in ("false_alarms", "caught")
        )
        series.append(Series(across, up, say(TITLES[name]), style=style))
    axes = Axis(_("Other buildings flagged (%)"), 0, 100), Axis(_("Severe damage caught (%)"), 0, 100)
    return Plot(title, *axes, series, height=340)


def table_lines(part: dict[str, Any]) -> list[str]:
    """As Markdown, so that the manual can quote it."""
    rows = [part["headers"], *([row["title"], *row["cells"]] for row in part["rows"])]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    rows.insert(1, ["-" * width for width in widths])
    return ["| " + " | ".join(map(str.ljust, row, widths)) + " |" for row in rows]


def as_text(report: Report) -> Iterator[str]:
    shown = present(report)
    yield shown["counts"]
    yield from shown["warnings"]
    for part in shown["parts"]:
        yield from ("", part["title"], part["site"], "", *table_lines(part), "", part["verdict"])
        yield from (f"- {line}" for line in part["unscored"])
    yield ""
    for name in ("key", "defaults", "left_out", "notes"):
        yield from (f"- {line}" for line in shown[name])
