from typing import Any

from django.apps import AppConfig

from screening.accounts.signals import samples_wanted


class ExchangeConfig(AppConfig):
    name = "screening.exchange"

    def ready(self) -> None:
        from screening.exchange.call_files.erasing import erase_uploads  # these need the models
        from screening.fieldwork.calls.erasing import callers_erased

        samples_wanted.connect(_load_samples)
        callers_erased.connect(erase_uploads)


def _load_samples(admin: Any, **signal: object) -> None:
    from screening.exchange.samples import add_samples  # most commands never need it

    add_samples(admin)
