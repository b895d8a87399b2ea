from functools import partial
from pathlib import Path
from typing import Any

from django.core.management.base import CommandError, CommandParser

from codes.errors import Refused
from codes.wording import render
from screening.accounts.command import OrganisationCommand
from screening.exchange.imports.importing import dry_run, run_import
from screening.exchange.imports.jobs import summary
from screening.exchange.imports.lock import at_terminal, clear_bar
from screening.exchange.imports.plan import Plan
from screening.exchange.imports.rejected import write_rejected
from screening.exchange.models import Import
from screening.files.console import add_mapping_arguments, mapping_from


class Command(OrganisationCommand):
    help = "Store each row of an inventory as a scored desk record."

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
        import_ = Import(organisation=self.organisation(options), name=name, mapping=mapping)
        review = partial(self._review, rejected)
        with at_terminal(self.stderr) as runner:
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
        clear_bar(self.stderr)
        for note in plan.notes():
            self.stderr.write(render(note, "en"), style_func=str)
        for refusal in plan.refusals():
            self.stderr.write(f"Row {refusal.number}: {Refused(refusal.errors)}")
        if rejected:
            try:
                with rejected.open("wb") as out:
                    write_rejected(plan, out)
            except OSError as error:
                raise CommandError(f"Cannot write {rejected}: {error.strerror}.") from error
