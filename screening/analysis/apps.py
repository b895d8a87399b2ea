from django.apps import AppConfig
from django.db.models.signals import post_migrate


class AnalysisConfig(AppConfig):
    name = "screening.analysis"

    def ready(self) -> None:
        post_migrate.connect(_recheck_after_upgrade, sender=self)


def _recheck_after_upgrade(**signal: object) -> None:
    from screening.analysis.tools.saving import recheck_fault_zones
    from screening.buildings.rebuilding import is_partly_migrated  # most commands never need these

    if not is_partly_migrated():
        recheck_fault_zones()
