"""What the import commands share."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any

from django.core.management.base import CommandError, CommandParser, OutputWrapper

from codes.errors import Refused
from codes.wording import render
from screening.accounts.command import OrganisationCommand
from screening.exchange.imports import refused_rows, saved_mappings
from screening.exchange.imports.importing import dry_run, run_import, summary
from screening.exchange.imports.lock import Runner
from screening.exchange.imports.plan import REFUSED, Plan
from screening.exchange.models import Import
from screening.files.console import add_mapping_arguments, mapping_from

BAR_WIDTH = 40


class ImportCommand(OrganisationCommand):
    kind: str

    def add_arguments(self, parser: CommandParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("file", type=Path)
        parser.add_argument("--dry-run", action="store_true", help="say what would happen, and store nothing")
        parser.add_argument("--rejected", type=Path, metavar="OUT.csv", help="write the refused rows here")
        add_mapping_arguments(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        path, rejected = options["file"], options["rejected"]
        if rejected and rejected.resolve() == path.resolve():
            raise CommandError("--rejected would overwrite the file being imported. Give another name.")
        mapping = mapping_from(options).as_json()
        name = path.name.encode(errors="replace").decode()
        import_ = Import(organisation=self.organisation(options), kind=self.kind, name=name, mapping=mapping)
        review = partial(self._review, rejected)
        with at_terminal(self.stderr) as runner:
            if not mapping["columns"]:
                mapping["columns"], earlier = saved_mappings.columns_for(import_, path)
                for header, key in mapping["columns"].items():
                    self.stderr.write(f"As for {earlier}: --map {header}={key}", style_func=str)
            if options["dry_run"]:
                dry_run(import_, path, runner, review)
            else:
                import_.save()
                run_import(import_, path, runner, review)
        self.stdout.write(render(summary(import_), "en"))
        if options["dry_run"]:
            self.stdout.write("This was a dry run: nothing was stored.")
        elif import_.added or import_.updated:
            self.stdout.write(f"To take it back, run: undo_import {import_.uid}")
        if import_.rejected and not rejected:
            self.stdout.write(
                "The refused rows are kept as a file on the Import page; --rejected writes one here."
            )

    def _review(self, rejected: Path | None, plan: Plan) -> None:
        _clear_bar(self.stderr)
        for note in plan.notes():
            self.stderr.write(render(note, "en"), style_func=str)
        for line in plan.doubts():
            doubts = " ".join(render(doubt, "en") for doubt in line.detail)
            self.stderr.write(f"Check row {line.number}: {doubts}", style_func=str)
        for line in plan.lines(REFUSED):
            self.stderr.write(f"Row {line.number}: {Refused(line.detail)}")
        if rejected:
            try:
                with rejected.open("wb") as out:
                    refused_rows.write(plan, out)
            except OSError as error:
                raise CommandError(f"Cannot write {rejected}: {error.strerror}.") from error


@contextmanager
def at_terminal(stderr: OutputWrapper) -> Iterator[Runner]:
    """Draws a progress bar when someone is watching, and turns a refusal into a plain message."""

    def draw(fraction: float) -> None:
        bar = f"[{'#' * round(fraction * BAR_WIDTH):<{BAR_WIDTH}}] {fraction:4.0%}"
        stderr.write(f"\x1b[K{bar}\r", style_func=str, ending="")
        stderr.flush()

    try:
        yield Runner(draw) if stderr.isatty() else Runner()
    except Refused as refusal:
        raise CommandError(" ".join(why for each in refusal.by_field().values() for why in each)) from refusal
    finally:
        _clear_bar(stderr)


def _clear_bar(stderr: OutputWrapper) -> None:
    if stderr.isatty():
        stderr.write("\x1b[K", style_func=str, ending="")
