import uuid
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from codes.wording import render
from screening.accounts.command import require_migrated_database
from screening.exchange.imports.commands import at_terminal
from screening.exchange.imports.undoing import undo_import
from screening.exchange.models import Import


class Command(BaseCommand):
    help = "Take an import back, keeping what someone has worked on or another import names."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("id", type=uuid.UUID, help="as import_inventory printed it")

    def handle(self, *args: Any, **options: Any) -> None:
        require_migrated_database()
        import_ = Import.objects.filter(uid=options["id"]).first()
        if import_ is None:
            raise CommandError(f"No import has the id {options['id']}.")
        with at_terminal(self.stderr) as runner:
            outcome = undo_import(import_, runner)
        self.stdout.write(render(outcome, "en"))
