"""Seven example buildings, after the typical Chiang Rai buildings of Panyaroj (2023)."""

from pathlib import Path

from screening.accounts.models import Organisation
from screening.exchange.imports.importing import run_import
from screening.exchange.models import Import

SAMPLES = Path(__file__).with_name("chiang-rai.csv")


def load_samples(organisation: Organisation) -> None:
    run_import(Import.objects.create(organisation=organisation, name=SAMPLES.name), SAMPLES)
