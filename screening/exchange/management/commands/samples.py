from typing import Any

from django.core.management.base import CommandError, CommandParser
from django.utils import translation

from codes.wording import LANGUAGES
from screening.accounts.command import OrganisationCommand
from screening.accounts.models import Role, User
from screening.exchange.samples import add_samples, remove_samples, stored_samples


class Command(OrganisationCommand):
    help = "Add the sample province's invented buildings and bridges, or remove them."

    def add_arguments(self, parser: CommandParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("--remove", action="store_true")
        parser.add_argument("--language", choices=LANGUAGES, default="th", help="of their names")

    def handle(self, *args: Any, **options: Any) -> None:
        organisation = self.organisation(options)
        if options["remove"]:
            remove_samples(organisation)
        elif admin := User.objects.filter(organisation=organisation, role=Role.ADMIN, is_active=True).first():
            with translation.override(options["language"]):
                add_samples(admin)
        else:
            raise CommandError("Create the organisation's admin first: see the `setup_link` command.")
        self.stdout.write(f"Sample buildings: {stored_samples(organisation).count():,}.")
