from typing import Any

from django.core.management.base import BaseCommand

from screening.accounts.command import require_migrated_database
from screening.core.jobs.metrics import metrics_text


class Command(BaseCommand):
    help = "Print job, queue and worker metrics in Prometheus' text format."
    requires_system_checks = []

    def handle(self, *args: Any, **options: Any) -> None:
        require_migrated_database()
        self.stdout.write(metrics_text())
