from screening.exchange.imports.commands import ImportCommand
from screening.exchange.models import ListOf


class Command(ImportCommand):
    help = "Store each row of a list as a scored desk record, or as a field survey."
    kind = ListOf.BUILDINGS
