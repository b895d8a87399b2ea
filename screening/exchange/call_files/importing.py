"""Import a list of calls into a response, and take it back."""

import uuid
from collections.abc import Callable
from typing import Self

from codes.errors import Refused
from codes.facts.inputs import Errors
from codes.wording import phrase
from screening.buildings.models import Response
from screening.exchange.call_files.reading import VOCABULARY
from screening.exchange.imports.lock import HeldLock, Runner
from screening.exchange.imports.plan import ADDED, REFUSED, UNCHANGED, Plan, Progress
from screening.exchange.models import Import
from screening.fieldwork.calls.complaints import read_complaint
from screening.fieldwork.calls.intake import CLOSED, lock_open, receive_calls, stored_uids
from screening.fieldwork.calls.reading import FIELDS, read_call
from screening.fieldwork.calls.regrouping import take_back
from screening.fieldwork.models import Call
from screening.files.mapping import POSITION
from screening.files.positions import KEYS as POSITION_KEYS
from screening.files.reading import Row

MOST_ROWS = 50_000
_LONGEST = int(FIELDS["complaint"].maximum or 0)
# A call that says where to go is worth a visit, whatever else is wrong with it.
_REFUSING = {"name", "address", "row"}

_TOO_MANY = phrase(
    "call_files.too_many", "The file has more than {limit:,} calls. Split it, for example by day."
)
_UNREAD = phrase("call_files.unread", "{column}: {why}")


class CallPlan(Plan):
    """A call is never edited: a row is a new call, or one that is stored already."""

    response: Response
    date_order: str | None

    @classmethod
    def of(cls, import_: Import, will_store: bool = False) -> Self:
        assert import_.response
        plan = super().of(import_, will_store)
        plan.response, plan.date_order = import_.response, import_.mapping.get("date_order")
        return plan

    def __init__(self, organisation_id: int, will_store: bool = False) -> None:
        super().__init__(organisation_id, will_store)
        self._calls: dict[int, Call] = {}

    def keep(self, row: Row) -> None:
        if self.response.closed_at:
            raise Refused.field("file", CLOSED())
        if self.rows > MOST_ROWS:
            raise Refused.field("file", _TOO_MANY(limit=MOST_ROWS))
        errors = dict(row.refusal.errors) if row.refusal else {}
        if row.reading:
            said = dict(row.reading.facts)
            notes = said.pop("notes", None)
            call, faults = read_call(self.response, said, date_order=self.date_order)
            errors = faults | errors
        if errors.keys() & _REFUSING:
            self.decide(self.rows, REFUSED, detail=errors)
            return
        if errors:
            self._keep_unread(call, row, errors)
        if notes:
            # Staff add notes between exports. Only a note of collapse makes the row a new call.
            call.complaint = f"{call.complaint}\n{notes}".strip()[:_LONGEST]
            call.uid = uuid.uuid5(call.uid, "collapse") if read_complaint(notes).collapse else call.uid
        call.imported = True
        self._calls[self.rows] = call

    def _keep_unread(self, call: Call, row: Row, errors: Errors) -> None:
        """Cells that could not be read join the complaint, where the inspector may make sense of them."""
        unread = errors.keys() | (POSITION_KEYS if POSITION in errors else set())
        cells = [cell for each, cell in zip(self.columns, row.cells, strict=False) if each.key in unread]
        kept = "\n".join(cell for cell in cells if cell.strip() not in call.complaint).replace("\0", "")
        call.uid = uuid.uuid5(call.uid, kept)
        call.complaint = f"{call.complaint}\n{kept}".strip()[:_LONGEST]
        call.collapse = call.collapse or "collapse" in errors  # such as "partly"
        labels = {key: VOCABULARY.labels[key]() for key in errors.keys() & VOCABULARY.labels.keys()}
        self.doubt(self.rows, [_UNREAD(column=labels.get(key, key), why=errors[key][0]) for key in errors])

    def match(self, progress: Progress) -> None:
        seen = set(stored_uids(self._calls.values()))
        for row, call in self._calls.items():
            self.decide(row, UNCHANGED if call.uid in seen else ADDED, call.title)
            seen.add(call.uid)

    def store(self, import_: Import, lock: HeldLock, runner: Runner, finish: Callable[[], None]) -> None:
        runner.progress(0)
        with lock.writing(runner):
            receive_calls(self.response, list(self._calls.values()))
            named = Import.calls.through
            keys = stored_uids(self._calls.values()).values()
            named.objects.bulk_create((named(import_id=import_.pk, call_id=key) for key in keys), 5000)
            finish()


def check_undoable(import_: Import) -> None:
    if import_.response and import_.response.closed_at:
        raise Refused.field("import", CLOSED())


def undo(import_: Import, lock: HeldLock, runner: Runner, finish: Callable[[int, int, int], None]) -> None:
    """A call stays if it also came another way, or its building has been inspected since."""
    assert import_.response
    with lock.writing(runner):
        lock_open(import_.response)
        named = import_.calls.count()
        elsewhere = Import.calls.through.objects.exclude(import_id=import_.pk).values("call")
        ours = import_.calls.filter(imported=True).exclude(pk__in=elsewhere)
        removed = take_back(import_.response, ours.exclude(answered=True, case__inspected_at__isnull=False))
        import_.calls.clear()
        finish(removed, 0, named - removed)
