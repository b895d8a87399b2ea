"""What import-linter cannot see: templates, static files and migrations."""

import re
import tomllib

from screening.core.registry import all_panels
from tests.cast import ROOT

TEMPLATES = ROOT / "templates"
_CONTRACTS = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["importlinter"]["contracts"]
[HIGHEST_FIRST] = [contract["layers"] for contract in _CONTRACTS if contract["type"] == "layers"]


def test_a_template_uses_nothing_of_a_higher_app():
    upward = []
    for place, app in enumerate(HIGHEST_FIRST):
        for path in (TEMPLATES / app).rglob("*.html"):
            used = re.findall(r"{% (?:include|extends|static|load) [\"']?(\w+)", path.read_text())
            upward += [(str(path), other) for other in used if other in HIGHEST_FIRST[:place]]
    assert upward == []


def test_every_panel_has_a_template_and_a_slot_and_every_slot_a_panel():
    text = "".join(path.read_text() for path in TEMPLATES.rglob("*.html"))
    assert {panel.slot for panel in all_panels()} == set(re.findall(r'{% panels "([\w.]+)"', text))
    assert [panel for panel in all_panels() if not (TEMPLATES / panel.template).exists()] == []


def test_migrations_import_no_live_code():
    migrations = list((ROOT / "screening").rglob("[0-9]*.py"))
    live = re.compile(r"^\s*(from|import) (codes|config|screening)\b", re.MULTILINE)
    assert migrations
    assert [path for path in migrations if live.search(path.read_text())] == []
