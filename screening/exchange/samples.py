"""Seven example buildings, after the typical Chiang Rai buildings of Panyaroj (2023)."""

from pathlib import Path

from screening.accounts.models import Organisation
from screening.exchange.importing import import_rows
from screening.exchange.reading import read_inventory

SAMPLES = Path(__file__).with_name("chiang-rai.csv")


def load_samples(organisation: Organisation) -> None:
    import_rows(organisation, read_inventory(SAMPLES))
