"""Wake a worker. A ring names only a queue, so losing or repeating one changes no job."""

import logging
import sqlite3
import threading
from contextlib import closing, suppress

from django.conf import settings
from django.db.models.functions import Now

from screening.jobs.models import Job, State
from screening.operations.logs import Impersonal

logger = logging.getLogger(__name__)

PATIENCE_SECONDS = 3


def ring(queue: str) -> None:
    """Returns within PATIENCE_SECONDS whatever the broker does."""
    from config.celery import RING, app

    taken = threading.Event()

    def send() -> None:
        try:
            with app.connection_for_write() as broker:
                broker.ensure_connection(max_retries=0)
                app.send_task(RING, queue=str(queue), connection=broker, retry=False, ignore_result=True)
            taken.set()
        except Exception as error:
            logger.warning("The broker took no ring: %s", Impersonal(type(error).__name__))

    # No socket timeout covers a name lookup.
    sender = threading.Thread(target=send, daemon=True)
    sender.start()
    sender.join(PATIENCE_SECONDS)
    Job.objects.filter(state=State.WAITING, queue=queue).update(rung_at=Now() if taken.is_set() else None)


def forget_delivered_rings() -> None:
    """The embedded broker would keep each one for ever."""
    from config.celery import EMBEDDED_BROKER

    if not settings.REDIS_URL and EMBEDDED_BROKER.exists():
        with suppress(sqlite3.Error), closing(sqlite3.connect(EMBEDDED_BROKER)) as broker, broker:
            broker.execute("DELETE FROM kombu_message WHERE NOT visible")
