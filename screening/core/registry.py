"""How a higher app adds to the pages of a lower one, which may not import it.

`PANELS` in a `panels.py` fill the slots that a template opens with `{% panels "slot" subject %}`.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from operator import attrgetter
from pathlib import Path
from types import ModuleType
from typing import Any

from django.template import Context

APPS = Path(__file__).resolve().parent.parent


@dataclass(frozen=True)
class Panel:
    slot: str
    order: int
    template: str
    # Given the page's context and the slot's subject, returns the template's own context, or {} to show
    # nothing. Without it, the template sees the page's context.
    context: Callable[[Context, Any], dict[str, Any]] | None = None


def modules_named(name: str) -> list[ModuleType]:
    """Import every module of that name, in an app or in one of its packages."""
    paths = sorted([*APPS.glob(f"*/{name}.py"), *APPS.glob(f"*/*/{name}.py")])
    return [import_module(".".join(path.relative_to(APPS.parent).with_suffix("").parts)) for path in paths]


@cache
def all_panels() -> list[Panel]:
    panels = (panel for module in modules_named("panels") for panel in module.PANELS)
    return sorted(panels, key=attrgetter("order"))
