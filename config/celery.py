"""The Celery app. Import it only to ring or to work: it is slow to load."""

from celery import Celery
from django.conf import settings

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
else:
    from kombu.transport.sqlalchemy import Transport

    app.conf.broker_url = f"sqla+sqlite:///{EMBEDDED_BROKER}"
    # As a transport option this would be passed on to SQLAlchemy, which refuses it.
    Transport.polling_interval = 0.25
