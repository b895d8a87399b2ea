"""The refused rows, as a CSV file to correct and import again."""

import csv
import io
import re
import tempfile
from itertools import islice
from pathlib import PurePath
from typing import IO

from django.core.files import File

from codes.errors import Refused
from screening.core.language import current_language
from screening.exchange.imports.kinds import KINDS
from screening.exchange.imports.lock import HeldLock
from screening.exchange.imports.plan import REFUSED, Plan
from screening.exchange.models import Import, new_file_name
from screening.files.spreadsheets import write_rows

# They lead, so that they line up even beside a row with too many cells. Reading passes over `result_…`.
ADDED_HEADERS = ("result_row", "result_reason", "result_reason_th")
SHOWN = 20
SUFFIX = "-refused"
_KEY = re.compile(r"(?:^|(?<=; ))(\w+): ")


def write(plan: Plan, out: IO[bytes]) -> None:
    headers, keys = [each.header for each in plan.columns], [each.key for each in plan.columns]
    dropped = {place for place, header in enumerate(headers) if header in ADDED_HEADERS}
    has_column = "reference" in keys
    adds_column = not has_column and any(plan.new_reference(line.cells) for line in plan.lines(REFUSED))

    def kept(reference: str, cells: list[str]) -> list[str]:
        if has_column and (at := keys.index("reference")) < len(cells) and not cells[at].strip():
            cells[at] = reference
        return [reference] * adds_column + [cell for at, cell in enumerate(cells) if at not in dropped]

    lines = (
        [number, *map(Refused(errors).summary, ("en", "th")), *kept(plan.new_reference(cells), cells)]
        for number, _, cells, errors in plan.lines(REFUSED)
    )
    write_rows(out, [*ADDED_HEADERS, *kept("reference", headers)], lines)


def keep(import_: Import, plan: Plan, lock: HeldLock) -> None:
    earlier = import_.rejected.name
    import_.rejected.name, import_.refused = "", plan.counts[REFUSED]
    if import_.refused:
        with tempfile.TemporaryFile() as file:
            write(plan, file)
            import_.rejected.save(new_file_name(import_.uid), File(file), save=False)
    with lock.writing():
        import_.save(update_fields=["rejected", "refused"])
    if earlier:
        import_.rejected.storage.delete(earlier)


def file_stem(import_: Import) -> str:
    return PurePath(import_.name).stem + SUFFIX


def first_reasons(import_: Import) -> list[tuple[str, str]]:
    """Row numbers with their reasons, in the reader's language."""
    if not import_.rejected:
        return []
    try:
        with import_.rejected.open("rb") as stored:
            lines = list(islice(csv.reader(io.TextIOWrapper(stored, "utf-8-sig", newline="")), 1, SHOWN + 1))
    except FileNotFoundError:
        return []

    def label(match: re.Match[str]) -> str:
        return "" if match[1] == "row" else f"{KINDS[import_.kind].label(match[1])}: "

    in_thai = current_language() == "th"
    return [(number, _KEY.sub(label, thai if in_thai else english)) for number, english, thai, *_ in lines]


def source_of(upload: Import) -> Import | None:
    """The latest import whose refused rows were downloaded under the upload's name."""
    if SUFFIX not in upload.name:
        return None
    stem = upload.name.rpartition(SUFFIX)[0] + SUFFIX
    candidates = Import.objects.filter(organisation=upload.organisation_id, kind=upload.kind)
    return next(
        (each for each in candidates.exclude(rejected="").order_by("-id") if file_stem(each) == stem), None
    )
