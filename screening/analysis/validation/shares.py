"""Predicted beside observed shares of damage, as tables in the reader's language."""

from typing import Any

from django.utils.translation import gettext as _

from codes.validation.shares import SEVERE, Shares

Table = dict[str, Any]


def present_shares(shares: Shares) -> dict[str, Any]:
    concrete, masonry = shares["turkiye"], shares["laquila"]
    titles = (
        _("L'Aquila 2009, masonry: slight damage or worse"),
        _("L'Aquila 2009, masonry: moderate damage or worse"),
        _("L'Aquila 2009, masonry: extensive damage or worse"),
        _("L'Aquila 2009, masonry: complete damage"),
    )
    states = [_masonry_table(masonry, state, title) for state, title in enumerate(titles)]
    states[SEVERE]["auc"] = f"{masonry['auc']:.3f}"
    return {"main": [_concrete_table(concrete), *states[SEVERE:]], "milder": states[:SEVERE]}


def _concrete_table(shares: Shares) -> Table:
    bands = [(_("From %(pga)s g") % {"pga": band["from_g"]}, band) for band in shares["bands"]]
    return {
        "title": _("Türkiye 2023, concrete: severe damage"),
        "headers": [_("Peak ground acceleration (g)"), _("Buildings"), _("Predicted"), _("Observed")],
        "rows": [
            {"title": title, "cells": [str(band["buildings"]), *_percents(band, 0)]}
            for title, band in (*bands, (_("All"), shares["all"]))
        ],
        "auc": "{:.3f} ({:.2f}–{:.2f})".format(shares["auc"], *shares["interval"]),
    }


def _masonry_table(shares: Shares, state: int, title: str) -> Table:
    """A column is a band of distance, named by the shaking of the first class in it."""
    classes = shares["classes"]
    return {
        "title": title,
        "headers": [_("Class"), *(f"{band['pga_g']:.2f} g" for band in next(iter(classes.values())))],
        "rows": [
            {"title": name, "cells": [" / ".join(_percents(band, state)) for band in bands]}
            for name, bands in classes.items()
        ],
        "overall": _("Predicted / observed. Of all %(count)s buildings: %(shares)s.")
        % {"count": f"{shares['all']['buildings']:,}", "shares": " / ".join(_percents(shares["all"], state))},
    }


def _percents(band: Shares, state: int) -> list[str]:
    return [f"{band[key][state]:.0%}" for key in ("predicted", "observed")]
