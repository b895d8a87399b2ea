"""The outcome on the 2023 Türkiye survey: the one source of the page's figures and the manual's."""

import json
from functools import cache
from pathlib import Path

from codes.validation.report import Report

PATH = Path(__file__).with_name("published.json")


@cache
def published_report() -> Report:
    report: Report = json.loads(PATH.read_text(encoding="utf-8"))
    return report


def publish(report: Report) -> None:
    PATH.write_text(json.dumps(report, ensure_ascii=False, allow_nan=False) + "\n", encoding="utf-8")
