"""The risk model against counted damage."""

import pytest
from django.urls import reverse
from django.utils import translation

from codes.validation.shares import masonry_shares
from screening.analysis.validation.presenter import table_lines
from screening.analysis.validation.published import SHARES, published
from screening.analysis.validation.shares import present_shares
from scripts.risk_against_damage import shares_in
from tests.screening.analysis.validation.test_command import ROOT, SHARED


def test_grades_are_counted_from_each_state_up_and_ranked_by_the_prediction():
    def row(g, *counts):
        shaking = dict.fromkeys(("pga_g", "sa0p3_g", "sa1p0_g"), str(g))
        return {"building_class": "A-L", "rjb_band_km": "0", **shaking} | {
            f"ds{n}": str(c) for n, c in enumerate(counts)
        }

    shares = masonry_shares([row(1, 0, 1, 1, 2, 3, 3), row(0.01, 8, 0, 0, 2, 0, 0)])
    strong, weak = shares["classes"]["A-L"]
    assert strong["observed"] == [1, 0.9, 0.8, 0.6]
    assert strong["predicted"][2] > 0.5 > weak["predicted"][2]
    assert shares["auc"] == 0.8


@pytest.mark.skipif(not (SHARED / "data").is_dir(), reason="The surveys are not here")
def test_the_published_shares_are_those_of_todays_model():
    assert shares_in(SHARED / "data/surveys") == published(SHARES)


def test_the_manual_quotes_the_published_shares():
    manual = (ROOT / "docs/methods/validation.md").read_text(encoding="utf-8")
    with translation.override("en"):
        for table in present_shares(published(SHARES))["main"]:
            assert "\n".join(table_lines(table)) in manual
            assert table.get("auc", "") in manual


def test_the_page_shows_both_surveys(client, manager):
    client.force_login(manager)
    page = client.get(reverse("validation:evidence"), headers={"accept-language": "en"}).text
    for text in ("A-MH", "32% / 52%", f"AUC {published(SHARES)['turkiye']['auc']:.3f}"):
        assert text in page
