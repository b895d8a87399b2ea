"""Spoilt files for every reader, and extreme inputs for every calculator: a result or a refusal each time.

FUZZ_SECONDS (180) is shared equally among the targets. FUZZ_SEED chooses the inputs, and FUZZ_ONLY keeps the
targets whose name holds it. An input that raises anything but a refusal is saved under var/fuzz.
"""

import hashlib
import logging
import os
import random
import re
import time
from pathlib import Path

import django
from django.core.management import call_command

CRASHERS = Path(__file__).resolve().parent.parent / "var" / "fuzz"


def save(name: str, crashes: list[tuple[bytes, str]]) -> None:
    """The shortest input for each place that failed, beside its traceback."""
    by_place = {}
    for content, trace in sorted(crashes, key=lambda crash: -len(crash[0])):
        by_place[tuple(re.findall(r'File ".*", line \d+', trace)[-2:])] = content, trace
    for content, trace in by_place.values():
        CRASHERS.mkdir(parents=True, exist_ok=True)
        path = CRASHERS / "-".join([*re.findall(r"\w+", name), hashlib.sha256(content).hexdigest()[:8]])
        path.write_bytes(content)
        path.with_suffix(".txt").write_text(trace, errors="backslashreplace")
        print(f"  {path}: {trace.splitlines()[-1]!a:.150}")


def run() -> str:
    os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"  # a data folder that is thrown away
    django.setup()
    call_command("migrate", verbosity=0)
    logging.disable(logging.WARNING)

    from tests.fuzzing.calculators import IN_PROCESS, calculator_target
    from tests.fuzzing.campaign import Tally
    from tests.fuzzing.readers import reader_target, valid_files

    targets = {name: reader_target(name) for name in valid_files()}
    targets |= {f"calculator {name}": calculator_target(name) for name in IN_PROCESS}
    targets = {name: each for name, each in targets.items() if os.environ.get("FUZZ_ONLY", "") in name}
    if not targets:
        raise SystemExit("FUZZ_ONLY names no target.")
    seconds, seed = float(os.environ.get("FUZZ_SECONDS", 180)), os.environ.get("FUZZ_SEED", "long")
    print(f"Seed: {seed}\n{'':28}{'tried':>9}{'accepted':>9}{'refused':>9}{'crashed':>9}")
    tried = crashed = 0
    for name, target in targets.items():
        tally, dice = Tally(), random.Random(f"{seed} {name}")
        tally.attempt(target, target.make(dice))  # off the clock, since it may import and compile
        ends = time.monotonic() + seconds / len(targets)
        while time.monotonic() < ends:
            tally.attempt(target, target.make(dice))
        print(
            f"{name:28}{tally.tried:9}{tally.accepted:9}{tally.refused:9}{len(tally.crashes):9}", flush=True
        )
        save(name, tally.crashes)
        tried, crashed = tried + tally.tried, crashed + len(tally.crashes)
    headline = f"{tried:,} inputs to {len(targets)} readers and calculators: {crashed:,} crashed"
    if crashed:
        raise SystemExit(headline)
    return headline
