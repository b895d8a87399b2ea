"""The Celery app. Import it only to ring or to work: it is slow to load."""

import fcntl
import ssl
from urllib.parse import urlsplit

from celery import Celery
from django.conf import settings

from screening.core.models import Queue

RING = "quakescreen.ring"
EMBEDDED_BROKER = settings.EMBEDDED_BROKER

app = Celery("quakescreen", fixups=[])
app.conf.update(
    task_ignore_result=True,
    broker_connection_retry_on_startup=True,
    broker_connection_max_retries=None,
    worker_enable_remote_control=False,
    worker_prefetch_multiplier=1,
    worker_redirect_stdouts=False,
)
if settings.REDIS_URL:
    app.conf.broker_url = settings.REDIS_URL
    app.conf.broker_transport_options = {"socket_connect_timeout": 2, "socket_timeout": 5}
    if urlsplit(settings.REDIS_URL).scheme == "rediss":
        # Left alone, kombu accepts any certificate.
        app.conf.broker_use_ssl = {"ssl_cert_reqs": ssl.CERT_REQUIRED, "ssl_check_hostname": True}
else:
    from kombu.transport.sqlalchemy import Transport

    app.conf.broker_url = f"sqla+sqlite:///{EMBEDDED_BROKER}"
    # As a transport option this would be passed on to SQLAlchemy, which refuses it.
    Transport.polling_interval = 0.25


def create_queues() -> None:
    """Call before using the embedded broker. Processes that create its tables or queues at once crash."""
    if settings.REDIS_URL:
        return
    with EMBEDDED_BROKER.with_suffix(".lock").open("a") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        with app.connection_for_write() as broker:
            broker.ensure_connection(max_retries=0)
            for queue in Queue.values:
                broker.default_channel.queue_declare(queue)
