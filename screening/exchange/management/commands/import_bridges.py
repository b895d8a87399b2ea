from screening.exchange.imports.commands import ImportCommand
from screening.exchange.models import ListOf


class Command(ImportCommand):
    help = "Add or update bridges from a file with one row for each pier."
    kind = ListOf.BRIDGES
