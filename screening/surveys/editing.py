"""Who may change a survey, and the lock that every change takes."""

from screening.accounts.access import Action, may
from screening.accounts.models import Role, User
from screening.buildings.models import Building
from screening.surveys.models import Source, Survey


def may_correct(user: User, survey: Survey) -> bool:
    """A surveyor corrects their own field surveys; the other roles that survey correct anyone's."""
    if survey.source != Source.FIELD or survey.organisation_id != user.organisation_id:
        return False
    return may(user, Action.SURVEY) and (user.role != Role.SURVEYOR or survey.surveyor_id == user.pk)


def lock_building_of(survey: Survey) -> Building:
    """Also reads the survey afresh. It then stays as read until the transaction ends."""
    while True:
        building = Building.objects.select_for_update().get(pk=survey.building_id)
        survey.refresh_from_db()
        if survey.building_id == building.pk:  # otherwise a merge has just moved it
            survey.building = building
            return building
