from typing import Any

from django.core.exceptions import ValidationError
from django.core.management.base import CommandError, CommandParser

from screening.accounts import links
from screening.accounts.command import OrganisationCommand, require_migrated_database
from screening.accounts.models import Organisation, Role


class Command(OrganisationCommand):
    help = "Print a one-time link that creates an account with the given role."

    def add_arguments(self, parser: CommandParser) -> None:
        super().add_arguments(parser)
        roles = [role for role in Role.values if role != Role.VOLUNTEER]  # who join by a response's code
        parser.add_argument("--role", required=True, choices=roles)
        parser.add_argument("--create", action="store_true", help="create the organisation if it is new")

    def handle(self, *args: Any, **options: Any) -> None:
        organisation = (
            self.create(options["organisation"]) if options["create"] else self.organisation(options)
        )
        self.stdout.write(links.invite(organisation, options["role"]).public_url())

    def create(self, given: str | None) -> Organisation:
        require_migrated_database()
        name = (given or "").strip()
        try:
            Organisation(name=name).clean_fields()
        except ValidationError as error:
            raise CommandError(f"--create needs a name in --organisation. {error.messages[0]}") from error
        return Organisation.objects.get_or_create(name=name)[0]
