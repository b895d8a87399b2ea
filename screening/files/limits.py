"""How large a file may be. Each limit is our own decision."""

from codes.errors import Refused
from codes.wording import phrase

MEGABYTE = 2**20
MAX_ROWS = 1_000_000
MAX_BYTES = 200 * MEGABYTE
MAX_UNPACKED_BYTES = 2_000 * MEGABYTE
# Real workbooks unpack to 5 to 30 times their size.
MAX_UNPACKING_RATIO = 100
MAX_BLANK_ROWS = 1_100_000
MAX_COLUMNS = 2_000
MAX_ROW_BYTES = 4 * MEGABYTE

_TOO_LARGE = phrase(
    "inventory.too_large", "The file is larger than {limit:,} MB. Split it, for example by province."
)
_UNPACKS_TOO_LARGE = phrase(
    "inventory.unpacks_too_large",
    "The workbook unpacks to more than {limit:,} MB. Split it, or save it as CSV.",
)
_TOO_MANY_ROWS = phrase(
    "inventory.too_many_rows", "The file has more than {limit:,} rows. Split it, for example by province."
)
_TOO_MANY_COLUMNS = phrase("inventory.too_many_columns", "The file has more than {limit:,} columns.")
_ROW_TOO_LARGE = phrase(
    "inventory.row_too_large", "One row is larger than {limit:,} MB, so this is not a list of buildings."
)


def check_bytes(size: int) -> None:
    if size > MAX_BYTES:
        raise Refused.field("file", _TOO_LARGE(limit=MAX_BYTES // MEGABYTE))


def check_unpacked_bytes(size: int, packed: int) -> None:
    limit = min(MAX_UNPACKED_BYTES, max(MAX_BYTES, MAX_UNPACKING_RATIO * packed))
    if size > limit:
        raise Refused.field("file", _UNPACKS_TOO_LARGE(limit=limit // MEGABYTE))


def check_rows(count: int, allowance: int = 0) -> None:
    """`allowance` is for a count that still includes titles and headers."""
    if count > MAX_ROWS + allowance:
        raise Refused.field("file", _TOO_MANY_ROWS(limit=MAX_ROWS))


def check_columns(count: int) -> None:
    if count > MAX_COLUMNS:
        raise Refused.field("file", _TOO_MANY_COLUMNS(limit=MAX_COLUMNS))


def check_row_bytes(size: int) -> None:
    if size > MAX_ROW_BYTES:
        raise Refused.field("file", _ROW_TOO_LARGE(limit=MAX_ROW_BYTES // MEGABYTE))
