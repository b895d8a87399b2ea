from django.apps import AppConfig
from django.db.models.signals import post_migrate


class ToolsConfig(AppConfig):
    name = "screening.tools"

    def ready(self) -> None:
        post_migrate.connect(_recheck_after_upgrade, sender=self)


def _recheck_after_upgrade(**signal: object) -> None:
    from screening.buildings.rebuilding import is_partly_migrated  # most commands never need these
    from screening.tools.upgrading import recheck_fault_zones

    if not is_partly_migrated():
        recheck_fault_zones()
