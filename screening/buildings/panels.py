"""The count of surveys that wait, in the header."""

from typing import Any

from django.template import Context

from screening.accounts.models import User
from screening.buildings.models import State
from screening.buildings.review.queue import reviewable
from screening.core.registry import Panel

MOST_COUNTED = 999


def waiting_count(context: Context, user: User) -> dict[str, Any]:
    count = reviewable(user).filter(state=State.SUBMITTED)[: MOST_COUNTED + 1].count()
    return {"count": count if count <= MOST_COUNTED else f"{MOST_COUNTED}+"} if count else {}


PANELS = [Panel("navigation.review", 0, "common/count.html", waiting_count)]
