from django.apps import AppConfig
from django.db.models.signals import post_migrate


class AnalysisConfig(AppConfig):
    name = "screening.analysis"

    def ready(self) -> None:
        post_migrate.connect(_recheck_after_upgrade, sender=self)


def _recheck_after_upgrade(**signal: object) -> None:
    from screening.accounts.command import has_pending_migrations  # most commands never need these
    from screening.analysis.tools.saving import recheck_fault_zones

    if not has_pending_migrations():
        recheck_fault_zones()
