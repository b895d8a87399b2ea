"""The file of refused rows, as the pages use it: its first reasons, and its return once corrected."""

import csv
import io
import re
from itertools import islice
from pathlib import PurePath

from screening.accounts.models import User
from screening.core.language import current_language
from screening.exchange.imports.preview import Layout
from screening.exchange.models import Import
from screening.files.mapping import MAPPABLE, Mapping

SHOWN = 20
SUFFIX = "-refused"
_KEY = re.compile(r"(?:^|(?<=; ))(\w+): ")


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
    in_thai = current_language() == "th"
    return [(number, _KEY.sub(_label, thai if in_thai else english)) for number, english, thai, *_ in lines]


def source_of(user: User, upload_name: str) -> Import | None:
    """The latest import whose refused rows were downloaded under this name."""
    if SUFFIX not in upload_name:
        return None
    stem = upload_name.rpartition(SUFFIX)[0] + SUFFIX
    candidates = Import.objects.visible_to(user).exclude(rejected="").order_by("-id")
    return next((each for each in candidates if file_stem(each) == stem), None)


def mapping_for(source: Import, layout: Layout) -> Mapping:
    earlier = Mapping.from_json(source.mapping)
    columns = {header: key for header, key in earlier.columns.items() if header in layout.headers}
    return Mapping(columns, earlier.fixed, decimal=earlier.decimal)


def _label(match: re.Match[str]) -> str:
    if match[1] in MAPPABLE:
        return f"{MAPPABLE[match[1]].text(current_language())}: "
    return "" if match[1] == "row" else match[0]
