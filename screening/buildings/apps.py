from django.apps import AppConfig
from django.db.models.signals import post_migrate


class BuildingsConfig(AppConfig):
    name = "screening.buildings"

    def ready(self) -> None:
        post_migrate.connect(_rebuild_after_upgrade, sender=self)


def _rebuild_after_upgrade(**signal: object) -> None:
    from screening.buildings.rebuilding import rebuild_after_upgrade  # most commands never need it

    rebuild_after_upgrade()
