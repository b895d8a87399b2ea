"""One Celery worker that runs one job at a time: `python -m screening.core.jobs.slot UUID QUEUE...`."""

import os
import signal
import sys
import threading
import uuid

import django


def work(slot: uuid.UUID, queues: list[str]) -> None:
    from celery.signals import setup_logging
    from django.db import connection

    from config.celery import RING, app, create_queues
    from screening.core.jobs.running import claim, run
    from screening.core.jobs.timing import TIME_LIMITS

    @app.task(name=RING)
    def answer() -> None:
        try:
            while job := claim(queues, slot):
                # Unhandled, the alarm ends this process even inside compiled code, and frees its locks.
                signal.alarm(int(TIME_LIMITS[job.queue].total_seconds()))
                run(job)
                signal.alarm(0)
        finally:
            signal.alarm(0)
            connection.close()

    signal.signal(signal.SIGALRM, signal.SIG_DFL)  # a parent may have left it ignored
    # Celery leaves Django's logging alone when this signal has a receiver.
    setup_logging.connect(lambda **_: None, weak=False)
    create_queues()
    app.Worker(
        hostname=f"quakescreen@{slot}",
        queues=queues,
        pool="solo",
        concurrency=1,
        quiet=True,
        without_heartbeat=True,
        without_gossip=True,
        without_mingle=True,
    ).start()


def _end_with_supervisor() -> None:
    os.read(sys.stdin.fileno(), 1)  # nothing is ever written: this returns when the supervisor is gone
    os._exit(1)


if __name__ == "__main__":
    threading.Thread(target=_end_with_supervisor, daemon=True).start()
    django.setup()
    work(uuid.UUID(sys.argv[1]), sys.argv[2:])
