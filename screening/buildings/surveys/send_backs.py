"""Surveys that were sent back and still wait for an answer."""

from django.db.models import Exists, OuterRef, QuerySet, Subquery

from screening.buildings.models import Review, Source, State, Survey


def unanswered(surveys: QuerySet[Survey]) -> QuerySet[Survey]:
    """A later visit to the building, by anyone, answers a send-back as a correction does."""
    reviews = Review.objects.filter(survey=OuterRef("pk")).order_by("-id")
    later = Survey.objects.filter(
        building=OuterRef("building"), source=Source.FIELD, created_at__gt=OuterRef("sent_back_at")
    )
    returned = surveys.filter(state=State.RETURNED)
    return returned.alias(sent_back_at=Subquery(reviews.values("created_at")[:1])).exclude(Exists(later))
