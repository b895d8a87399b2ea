"""Try a table on every building, and score them all with it."""

from django.db.models import QuerySet
from django.urls import reverse

from codes.errors import Refused
from codes.wording import phrase
from screening.accounts.access import Action
from screening.accounts.models import User
from screening.buildings.jobs import BUILDINGS, rescore_as_job
from screening.buildings.models import Building, TableUpload
from screening.buildings.tables.editions import editions_around
from screening.buildings.tables.effect import effect_on
from screening.core.jobs.kinds import Context, Kind, Outcome, declare

MOST_BUILDINGS = 5_000_000

TRIED = phrase(
    "tables.tried",
    "Buildings checked: {checked:,}. Verdicts that would change: {changed:,}. Nothing has been applied.",
)
DISCARDED = phrase("tables.discarded", "The upload has been discarded.")


def rescorable(user: User) -> QuerySet[Building]:
    """Deleted buildings too, so that a restored one is up to date."""
    return Building.objects.owned_by(user)


def try_table(context: Context) -> Outcome:
    uploads = TableUpload.objects.visible_to(context.user).filter(uid=context.params["upload"])
    if not (upload := uploads.first()):
        raise Refused.field("upload", DISCARDED())
    effect = effect_on(Building.objects.visible_to(context.user), *editions_around(upload), context.progress)
    with context.writing():
        uploads.update(effect=effect)
    return Outcome(TRIED(checked=effect["checked"], changed=effect["changed"]), upload.get_absolute_url())


def rescore_all(context: Context) -> Outcome:
    return rescore_as_job(context, rescorable(context.user), reverse("tables:verdicts"))


TRY_TABLE = declare(
    Kind(
        name="try_table",
        title=phrase("tables.try", "Find what a table would change"),
        action=Action.ADMINISTER,
        long_above=20_000,
        limit=MOST_BUILDINGS,
        unit=BUILDINGS,
        run=try_table,
    )
)
RESCORE_ALL = declare(
    Kind(
        name="rescore_all",
        title=phrase("tables.rescore", "Rescore with the tables in use"),
        action=Action.ADMINISTER,
        long_above=1_000,
        limit=MOST_BUILDINGS,
        unit=BUILDINGS,
        run=rescore_all,
    )
)
