"""The refused rows as a CSV file to correct and import again."""

import csv
import io
import uuid
from typing import IO

from codes.errors import Refused
from screening.buildings.surveys.recording import made_up_reference
from screening.exchange.imports.plan import Plan
from screening.files.escaping import as_text

# They lead, so that they line up even beside a row with too many cells. Reading passes over `result_…`.
ADDED_HEADERS = ("result_row", "result_reason", "result_reason_th")


def write_rejected(plan: Plan, out: IO[bytes]) -> None:
    dropped = {place for place, header in enumerate(plan.headers) if header in ADDED_HEADERS}
    has_column = "reference" in plan.keys
    adds_column = not has_column and any(refusal.has_new_namesake for refusal in plan.refusals())

    def line(leading: list[str], reference: str, cells: list[str]) -> list[str]:
        kept = [cell for place, cell in enumerate(cells) if place not in dropped]
        return [as_text(cell) for cell in (*leading, *[reference] * adds_column, *kept)]

    text = io.TextIOWrapper(out, encoding="utf-8-sig", newline="")
    writer = csv.writer(text)
    writer.writerow(line(list(ADDED_HEADERS), "reference", plan.headers))
    for number, cells, errors, has_new_namesake in plan.refusals():
        reference = made_up_reference(uuid.uuid4()) if has_new_namesake else ""
        if has_column and (place := plan.keys.index("reference")) < len(cells):
            cells[place] = cells[place] if cells[place].strip() else reference
        why = Refused(errors)
        writer.writerow(line([str(number), why.summary("en"), why.summary("th")], reference, cells))
    text.detach()
