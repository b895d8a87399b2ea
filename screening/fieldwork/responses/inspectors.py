"""Who may inspect in a response."""

from django.db.models import Q, QuerySet

from screening.accounts.access import ROLES_ALLOWED, Action
from screening.accounts.models import Role, User
from screening.buildings.models import Response
from screening.fieldwork.models import Volunteer


def inspectors_of(response: Response) -> QuerySet[User]:
    """The organisation's own people who inspect, and the response's admitted volunteers."""
    staff = Q(role__in=ROLES_ALLOWED[Action.INSPECT] - {Role.VOLUNTEER})
    admitted = Q(volunteer__in=Volunteer.objects.admitted().filter(response=response))
    return User.objects.filter(staff | admitted, organisation=response.organisation_id, is_active=True)


def responses_of(user: User) -> QuerySet[Response]:
    """The open responses in which this person may inspect now."""
    responses = Response.objects.visible_to(user, Action.INSPECT).open()
    if user.role == Role.VOLUNTEER:
        return responses.filter(volunteers__in=Volunteer.objects.admitted().filter(user=user))
    return responses
