from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from screening.core.models import Queue, Worker


class Command(BaseCommand):
    help = "Fail unless some worker of the queue has lately shown a sign of life."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("queue", choices=Queue.values)

    def handle(self, *args: Any, queue: str, **options: Any) -> None:
        if not Worker.objects.alive().filter(queue=queue).exists():
            raise CommandError(f"No worker serves the {queue} queue.")
