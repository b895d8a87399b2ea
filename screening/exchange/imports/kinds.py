"""The kinds of list, and all that the import flow needs to know of each."""

from collections.abc import Callable, Mapping
from contextlib import AbstractContextManager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from django.utils.translation import gettext_lazy as _

from codes.errors import Refused
from codes.facts import FACTS, Fact
from codes.wording import Phrase
from screening.accounts.access import Action
from screening.core.language import current_language
from screening.exchange.bridge_files import columns as bridge_columns
from screening.exchange.bridge_files import importing as bridge_importing
from screening.exchange.bridge_files import undoing as bridge_undoing
from screening.exchange.bridge_files.reading import BridgeFile
from screening.exchange.building_files import undoing as building_undoing
from screening.exchange.building_files.importing import BuildingPlan
from screening.exchange.call_files import importing as call_importing
from screening.exchange.call_files import reading as call_reading
from screening.exchange.imports.lock import HeldLock, Runner
from screening.exchange.imports.plan import Plan
from screening.exchange.models import Import, ListOf
from screening.files import mapping
from screening.files.limits import MAX_BYTES, MAX_ROWS, MEGABYTE
from screening.files.reading import Inventory, open_inventory


@dataclass(frozen=True, kw_only=True)
class ListKind:
    name: str
    title: Any
    file_label: Any
    unread_label: Any  # what becomes of a column that is given no meaning
    # The folder of `templates.html` (blank files to fill) and `next.html` (where to go afterwards).
    templates: str
    action: Action
    most_rows: int
    most_bytes: int
    reader: type[Inventory]
    facts: Mapping[str, Fact]
    labels: Mapping[str, Phrase]  # of all that a column can mean
    often_fixed: tuple[str, ...]  # always offered as a value for all rows
    plan: type[Plan]
    # Raises Refused.
    check_undoable: Callable[[Import], None]
    # Calls its last argument with the numbers removed, restored and spared, in the transaction that does it.
    undo: Callable[[Import, HeldLock, Runner, Callable[[int, int, int], None]], None]

    def open(
        self, path: Path, name: str, choices: mapping.Mapping, lenient: bool = False
    ) -> AbstractContextManager[Inventory]:
        return open_inventory(path, choices, name, lenient, self.reader)

    def label(self, key: str) -> str:
        return self.labels[key].text(current_language()) if key in self.labels else key

    def reasons(self, refusal: Refused) -> list[str]:
        """In the reader's language, each after the label of the fact that it is about."""
        return [
            f"{self.label(key)}: {why}" if key in self.labels else why
            for key, whys in refusal.by_field(current_language()).items()
            for why in whys
        ]


BUILDINGS = ListKind(
    name=ListOf.BUILDINGS,
    title=_("Import a list"),
    file_label=_("Your list"),
    unread_label=_("Keep as an extra column"),
    templates="exchange/building_files/",
    action=Action.MANAGE_INVENTORY,
    most_rows=MAX_ROWS,
    most_bytes=MAX_BYTES,
    reader=Inventory,
    facts=FACTS,
    labels=mapping.MAPPABLE,
    often_fixed=(mapping.RECORD_OF, "use", "province"),
    plan=BuildingPlan,
    check_undoable=building_undoing.check_undoable,
    undo=building_undoing.undo,
)
BRIDGES = ListKind(
    name=ListOf.BRIDGES,
    title=_("Import bridges"),
    file_label=_("Your list of piers"),
    unread_label=_("Do not read"),
    templates="exchange/bridge_files/",
    action=Action.MANAGE_BRIDGES,
    most_rows=bridge_importing.MOST_ROWS,
    most_bytes=50 * MEGABYTE,
    reader=BridgeFile,
    facts=bridge_columns.COLUMNS,
    labels=bridge_columns.LABELS,
    often_fixed=("importance", "province"),
    plan=bridge_importing.BridgePlan,
    check_undoable=bridge_undoing.check_undoable,
    undo=bridge_undoing.undo,
)
CALLS = ListKind(
    name=ListOf.CALLS,
    title=_("Import calls"),
    file_label=_("Your list of calls"),
    unread_label=_("Do not read"),
    templates="exchange/call_files/",
    action=Action.RESPOND,
    most_rows=call_importing.MOST_ROWS,
    most_bytes=50 * MEGABYTE,
    reader=call_reading.CallFile,
    facts=call_reading.COLUMNS,
    labels=call_reading.VOCABULARY.labels,
    often_fixed=("province", "district"),
    plan=call_importing.CallPlan,
    check_undoable=call_importing.check_undoable,
    undo=call_importing.undo,
)
KINDS = {kind.name: kind for kind in (BUILDINGS, BRIDGES, CALLS)}
