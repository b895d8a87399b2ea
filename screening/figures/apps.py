from typing import Any

from django.apps import AppConfig, apps
from django.db.models.signals import post_migrate, pre_migrate


class FiguresConfig(AppConfig):
    name = "screening.figures"

    def ready(self) -> None:
        buildings = apps.get_app_config("buildings")
        pre_migrate.connect(_before_migrating, sender=buildings)
        post_migrate.connect(_after_migrating, sender=buildings)


def _before_migrating(plan: list[Any], **_: Any) -> None:
    """The triggers name columns that a migration may change."""
    from screening.figures import tallies

    if plan:
        tallies.remove()


def _after_migrating(**_: Any) -> None:
    """A restore ends with this signal too."""
    from screening.buildings.rebuilding import is_partly_migrated
    from screening.figures import tallies

    if not tallies.are_installed() and not is_partly_migrated():
        tallies.rebuild()
