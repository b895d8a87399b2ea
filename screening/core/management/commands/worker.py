from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from screening.core.jobs.supervisor import Supervisor, slot_queues
from screening.core.models import Queue
from screening.core.operations.locks import hold_off_restores


class Command(BaseCommand):
    help = "Run jobs until stopped, and recover those that lost their worker."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--queue", choices=[*Queue.values, "all"], default="all")
        parser.add_argument("--concurrency", type=int, default=2, help="jobs at once (default 2)")

    def handle(self, *args: Any, queue: str, concurrency: int, **options: Any) -> None:
        if concurrency < 1:
            raise CommandError("--concurrency must be at least 1.")
        if queue == "all" and concurrency < 2:
            raise CommandError(
                "--queue all keeps a slot for short work, so --concurrency must be at least 2."
            )
        hold_off_restores()
        Supervisor(slot_queues(queue, concurrency)).run()
