"""`manage.py calc NAME FILE.json`: run a calculator on a file."""

import io
import json
import sys
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError

from codes.calculators import CALCULATORS, parse_json, run
from codes.errors import Refused
from codes.wording import LANGUAGES, phrase, render

_UNREADABLE = phrase("calc.unreadable", "Cannot read {file}: {why}")
_REFUSED = phrase("calc.refused", "Item {number}: {field}: {why}")


class Command(BaseCommand):
    help = "Run a calculator on a JSON object, or a list of them, and print the same shape as JSON."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("name", choices=list(CALCULATORS), help="the calculator")
        parser.add_argument("file", type=Path, help="a JSON file")
        parser.add_argument("--language", choices=LANGUAGES, default="en", help="of the text (default: en)")

    def handle(self, *args: Any, name: str, file: Path, language: str, **options: Any) -> None:
        output = run(name, _read(file, language), language)
        # JSON is UTF-8 whatever the terminal's locale.
        if isinstance(sys.stdout, io.TextIOWrapper):
            sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace")
        self.stdout.write(json.dumps(output, ensure_ascii=False, allow_nan=False, indent=2))
        for number, result in enumerate(output if isinstance(output, list) else [output], start=1):
            for field, reasons in result.get("errors", {}).items():
                self.stderr.write(
                    render(_REFUSED(number=number, field=field, why=" ".join(reasons)), language)
                )


def _read(file: Path, language: str) -> Any:
    try:
        return parse_json(file.read_bytes())
    except OSError as error:
        why: Any = error.strerror
    except Refused as refusal:
        why = refusal.errors["input"]
    raise CommandError(render(_UNREADABLE(file=str(file), why=why), language))
