import redis
from django.conf import settings
from redis.backoff import NoBackoff
from redis.retry import Retry


def ping_redis() -> None:
    """Tries once, briefly, and raises if there is no answer."""
    once = Retry(NoBackoff(), 0)
    with redis.Redis.from_url(
        settings.REDIS_URL, socket_connect_timeout=2, socket_timeout=2, retry=once
    ) as client:
        client.ping()
