"""Who may change a survey."""

from screening.accounts.access import Action, may
from screening.accounts.models import Role, User
from screening.surveys.models import Source, Survey


def may_correct(user: User, survey: Survey) -> bool:
    """A surveyor corrects their own field surveys; the other roles that survey correct anyone's."""
    if survey.source != Source.FIELD or survey.organisation_id != user.organisation_id:
        return False
    return may(user, Action.SURVEY) and (user.role != Role.SURVEYOR or survey.surveyor_id == user.pk)
