"""At most `API_REQUESTS_PER_MINUTE` for each account, over all its tokens and all server processes."""

import math
from datetime import datetime, timedelta
from typing import Any

from django.conf import settings
from django.db.models import Case, F, Q, Value, When
from django.utils import timezone
from django.utils.translation import gettext as _
from rest_framework.exceptions import Throttled

from screening.accounts.models import User
from screening.api.models import RequestCount

WINDOW = timedelta(minutes=1)


def count_request(user: User) -> None:
    """Raises Throttled past the limit. DRF's own throttles read and then write, and so lose counts."""
    limit, now = settings.API_REQUESTS_PER_MINUTE, timezone.now()
    if not limit or _take_one(user, limit, now):
        return
    counted, _created = RequestCount.objects.get_or_create(user=user, defaults={"ends_at": now + WINDOW})
    if _take_one(user, limit, now):
        return
    seconds = max(1, math.ceil((counted.ends_at - now).total_seconds()))
    why = _("The limit is %(limit)s requests a minute. Try again in %(seconds)s s.")
    refusal: Any = Throttled(detail=why % {"limit": limit, "seconds": seconds})
    refusal.wait = seconds  # given to the constructor, it would add a sentence of its own
    raise refusal


def _take_one(user: User, limit: int, now: datetime) -> bool:
    """One conditional update, so that simultaneous requests cannot both take the last place."""
    # A window that ends far ahead was opened before the clock was set back.
    is_over = Q(ends_at__lte=now) | Q(ends_at__gt=now + 2 * WINDOW)
    with_room = RequestCount.objects.filter(is_over | Q(count__lt=limit), user=user)
    return bool(
        with_room.update(
            count=Case(When(is_over, then=1), default=F("count") + 1),
            ends_at=Case(When(is_over, then=Value(now + WINDOW)), default=F("ends_at")),
        )
    )
