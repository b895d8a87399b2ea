from scripts.scenario_comparison import lines
from tests.cast import ROOT


def test_the_manual_shows_what_the_model_gives_today():
    assert "\n".join(lines()) in (ROOT / "docs/methods/validation.md").read_text(encoding="utf-8")
