"""A report for the terminal. Its tables are Markdown, so the manual can quote them."""

from collections.abc import Iterator
from typing import Any

from codes.validation.report import Report
from screening.validation.presenter import present


def table_lines(part: dict[str, Any]) -> list[str]:
    rows = [part["headers"], *([row["title"], *row["cells"]] for row in part["rows"])]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    rows.insert(1, ["-" * width for width in widths])
    return ["| " + " | ".join(map(str.ljust, row, widths)) + " |" for row in rows]


def as_text(report: Report) -> Iterator[str]:
    shown = present(report)
    yield shown["counts"]
    yield from shown["warnings"]
    for part in shown["parts"]:
        yield from ("", part["title"], part["site"], "", *table_lines(part), "", part["verdict"])
        yield from (f"- {line}" for line in part["unscored"])
    yield ""
    for name in ("key", "defaults", "left_out", "notes"):
        yield from (f"- {line}" for line in shown[name])
