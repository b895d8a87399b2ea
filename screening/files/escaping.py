"""Keep a spreadsheet from running text in a CSV file as a formula, and undo that on reading."""

import re

# Text that already looks guarded is guarded again, so that reading gives back exactly what was written.
_NEEDS_GUARD = re.compile(r"'*[=+\-@\t\r]")


def as_text(text: str) -> str:
    return f"'{text}" if _NEEDS_GUARD.match(text) else text


def unguarded(cell: str) -> str:
    return cell[1:] if cell[:1] == "'" and _NEEDS_GUARD.match(cell) else cell
