"""The outcomes that the product publishes. Scripts renew them, since the surveys are not shipped."""

import json
from functools import cache
from pathlib import Path
from typing import Any

REPORT = Path(__file__).with_name("published.json")
SHARES = Path(__file__).with_name("published_shares.json")


@cache
def published(path: Path) -> dict[str, Any]:
    outcome: dict[str, Any] = json.loads(path.read_text(encoding="utf-8"))
    return outcome


def publish(path: Path, outcome: dict[str, Any]) -> None:
    path.write_text(json.dumps(outcome, ensure_ascii=False, allow_nan=False) + "\n", encoding="utf-8")
