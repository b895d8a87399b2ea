"""Make a plan at once, or as a job if it is large."""

from dataclasses import asdict
from uuid import UUID

from django.utils import translation

from codes.wording import phrase
from screening.accounts.access import Action
from screening.accounts.models import User
from screening.buildings.jobs import BUILDINGS
from screening.buildings.models import Plan
from screening.core.jobs.control import submit
from screening.core.jobs.kinds import Context, Kind, Outcome, declare
from screening.core.language import current_language
from screening.core.models import Job
from screening.portfolio.plans.planning import check_terms, make_plan, save
from screening.portfolio.plans.terms import Terms, uid_for

MOST_AT_ONCE = 1_000  # buildings

PLANNED = phrase("plans.planned", "The plan is saved under Budgets.")


def request_plan(terms: Terms, user: User) -> Plan | Job:
    """Raises Refused."""
    size, uid = check_terms(terms, user).count(), uid_for(terms, user)
    if earlier := Plan.objects.visible_to(user).filter(uid=uid).first():
        return earlier
    if size <= MOST_AT_ONCE:
        return save(make_plan(terms, user), uid)
    return submit(PLAN, user, {"terms": asdict(terms), "uid": str(uid), "language": current_language()}, size)


def plan_as_job(context: Context) -> Outcome:
    with translation.override(context.params["language"]):  # of the plan's name, if it has none
        draft = make_plan(Terms(**context.params["terms"]), context.user, context.progress)
    with context.writing():
        plan = save(draft, UUID(context.params["uid"]))
    return Outcome(PLANNED(), plan.get_absolute_url())


PLAN = declare(
    Kind(
        name="plan",
        title=phrase("plans.job", "Budget plan"),
        action=Action.PLAN,
        long_above=10_000,
        limit=200_000,
        unit=BUILDINGS,
        run=plan_as_job,
    )
)
