"""The header's links, and where each person starts."""

from dataclasses import dataclass

from django.contrib.auth.models import AnonymousUser
from django.urls import reverse
from django.utils.functional import Promise
from django.utils.translation import gettext_lazy as _

from screening.accounts.access import Action
from screening.accounts.models import Role, User


@dataclass(frozen=True)
class Link:
    label: str | Promise
    route: str
    needs: Action = Action.READ
    # It is marked as current on every page under this path; by default, under its own.
    section: str = ""


# Three links and "More" fill a 360 px screen. Any other belongs in MORE_LINKS.
MAIN_LINKS = (
    Link(_("Buildings"), "buildings:list"),
    Link(_("Map"), "maps:map"),
    Link(_("Survey"), "field:work", Action.SURVEY, section="/field/"),
)
MORE_LINKS = (
    Link(_("Dashboard"), "dashboard:overview"),
    Link(_("Bridges"), "bridges:list"),
    Link(_("Review queue"), "review:queue", Action.REVIEW),
    Link(_("Changed verdicts"), "tables:verdicts", Action.REVIEW),
    Link(_("Guide"), "field:guide", Action.SURVEY),
    Link(_("Import"), "imports:start", Action.MANAGE_INVENTORY),
    Link(_("Survey queue"), "assignments:queue", Action.ASSIGN),
    Link(_("Deleted and merged"), "curation:removed", Action.CURATE),
    Link(_("Tools"), "tools:index"),
    Link(_("Fragility curves"), "fragility:list"),
    Link(_("Against real damage"), "validation:evidence"),
    Link(_("Issued reports"), "reports:list"),
    Link(_("Ground motions"), "motions:list", Action.ANALYSE),
    Link(_("Jobs"), "jobs:list"),
    Link(_("People"), "accounts:people", Action.ADMINISTER),
    Link(_("Ground hazards"), "hazards:list", Action.ADMINISTER),
    Link(_("Scoring tables"), "tables:index", Action.ADMINISTER),
    Link(_("API tokens"), "api:tokens"),
)


def start_page(user: User | AnonymousUser) -> str:
    is_surveyor = isinstance(user, User) and user.role == Role.SURVEYOR
    return reverse("field:work" if is_surveyor else "buildings:list")
