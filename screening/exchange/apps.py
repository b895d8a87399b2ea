from typing import Any

from django.apps import AppConfig

from screening.accounts.signals import samples_wanted


class ExchangeConfig(AppConfig):
    name = "screening.exchange"

    def ready(self) -> None:
        samples_wanted.connect(_load_samples)


def _load_samples(organisation: Any, **signal: object) -> None:
    from screening.exchange.samples import load_samples  # most commands never need it

    load_samples(organisation)
