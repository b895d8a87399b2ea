"""The reader's language, and dates as that reader writes them."""

from datetime import date, datetime

from django.utils import timezone
from django.utils.dates import MONTHS
from django.utils.translation import get_language

BUDDHIST_ERA_OFFSET = 543


def current_language() -> str:
    return "th" if (get_language() or "").startswith("th") else "en"


def local_year(year: int) -> int:
    return year + BUDDHIST_ERA_OFFSET if current_language() == "th" else year


def local_date(day: date) -> str:
    if isinstance(day, datetime):
        day = timezone.localdate(day)
    return f"{day.day} {MONTHS[day.month]} {local_year(day.year)}"


def local_time(moment: datetime) -> str:
    return f"{local_date(moment)} {timezone.localtime(moment):%H:%M}"
