from typing import Any

from django.apps import AppConfig
from django.db.models.signals import post_migrate, pre_migrate


class BuildingsConfig(AppConfig):
    name = "screening.buildings"

    def ready(self) -> None:
        post_migrate.connect(_rebuild_after_upgrade, sender=self)
        pre_migrate.connect(_before_migrating, sender=self)
        post_migrate.connect(_after_migrating, sender=self)


def _rebuild_after_upgrade(**signal: object) -> None:
    from screening.buildings.rebuilding import rebuild_after_upgrade  # most commands never need it

    rebuild_after_upgrade()


def _before_migrating(plan: list[Any], **_: Any) -> None:
    """The triggers name columns that a migration may change."""
    from screening.buildings.figures import tallies

    if plan:
        tallies.remove()


def _after_migrating(**_: Any) -> None:
    """A restore ends with this signal too."""
    from screening.accounts.command import has_pending_migrations
    from screening.buildings.figures import tallies

    if not tallies.are_installed() and not has_pending_migrations():
        tallies.rebuild()
