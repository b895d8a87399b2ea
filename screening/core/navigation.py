"""The header: seven sections with their tabs, and each person's own menu."""

from dataclasses import dataclass
from typing import Any

from django.urls import reverse
from django.utils.functional import Promise
from django.utils.translation import gettext_lazy as _

from screening.accounts.access import Action, may
from screening.accounts.models import Role, User


@dataclass(frozen=True)
class Link:
    label: str | Promise
    route: str
    needs: Action = Action.READ
    # It is current on pages under its own path, and under these.
    also: tuple[str, ...] = ()
    filtered: bool = False  # it takes the page's filter of buildings along
    counts_reviews: bool = False  # it shows how many surveys wait


@dataclass(frozen=True)
class Section:
    label: str | Promise
    tabs: tuple[Link, ...]  # it opens at the first that the person may use
    needs: Action = Action.OVERSEE


SECTIONS = (
    Section(
        _("Overview"),
        (
            Link(_("Map"), "maps:map", filtered=True),
            Link(_("Totals"), "dashboard:overview", filtered=True),
            Link(_("Progress"), "dashboard:progress_district", also=("/dashboard/progress/",), filtered=True),
            Link(_("Reports"), "reports:list"),
        ),
    ),
    Section(
        _("Buildings"),
        (Link(_("Buildings"), "buildings:list", also=("/imports/", "/whatif/", "/review/history/")),),
        Action.READ,
    ),
    Section(
        _("Fieldwork"),
        (
            Link(_("Review"), "review:queue", Action.REVIEW, counts_reviews=True),
            Link(_("Assign"), "assignments:queue", Action.ASSIGN, also=("/assignments/",)),
            Link(_("Changed verdicts"), "tables:verdicts", Action.REVIEW),
            Link(_("My work"), "field:work", Action.SURVEY, also=("/field/",)),
            Link(_("My inspections"), "field:inspections", Action.SURVEY, also=("/field/inspect/",)),
            Link(_("Guide"), "field:guide", Action.SURVEY),
        ),
        Action.SURVEY,
    ),
    Section(
        _("Plan"),
        (
            Link(_("Strengthen first"), "dashboard:ranking", filtered=True),
            Link(_("Survey next"), "dashboard:survey_next", filtered=True),
            Link(_("Budgets"), "plans:list", Action.PLAN, filtered=True),
            Link(_("Follow-up"), "dashboard:follow_ups", filtered=True),
        ),
    ),
    Section(
        _("Earthquakes"),
        (
            Link(_("Responses"), "responses:list", Action.OVERSEE, also=("/notices/",)),
            Link(_("Scenarios"), "scenarios:list"),
        ),
    ),
    Section(_("Bridges"), (Link(_("Bridges"), "bridges:list", also=("/bridge-files/",)),)),
    Section(
        _("Engineering"),
        (
            Link(_("Fragility curves"), "fragility:list", filtered=True),
            Link(_("Detailed frames"), "frames:list"),
            Link(_("Tools"), "tools:index"),
            Link(_("Ground motions"), "motions:list", Action.ANALYSE),
            Link(_("Methods compared"), "dashboard:methods", filtered=True),
            Link(_("Against real damage"), "validation:evidence"),
        ),
    ),
)
VOLUNTEER_SECTIONS = (
    Section(
        _("My inspections"),
        (Link(_("My inspections"), "responses:standing", Action.INSPECT),),
        Action.INSPECT,
    ),
)
OWN_MENU = (
    Link(_("Your account"), "accounts:profile", Action.OWN_ACCOUNT),
    Link(_("People"), "accounts:people", Action.ADMINISTER),
    Link(_("Scoring tables"), "tables:index", Action.ADMINISTER),
    Link(_("Ground hazards"), "hazards:list", Action.ADMINISTER),
    Link(_("Deleted and merged"), "curation:removed", Action.CURATE),
    Link(_("Sample data"), "samples", Action.ADMINISTER),
    Link(_("Jobs"), "jobs:list"),
    Link(_("API tokens"), "api:tokens"),
)


def navigation(user: User | None, path: str, query: str) -> dict[str, Any]:
    """A page kept for offline use has no user: it holds every link, and a script shows those allowed."""
    offered = VOLUNTEER_SECTIONS if user and user.role == Role.VOLUNTEER else SECTIONS
    every_link = [*OWN_MENU, *(tab for section in offered for tab in section.tabs)]
    urls = {link.route: reverse(link.route) for link in every_link}
    matches = [
        (len(start), link.route)
        for link in every_link
        for start in (urls[link.route], *link.also)
        if path.startswith(start)
    ]
    current = max(matches, default=(0, ""))[1]

    def hidden_without(needs: Action) -> str:
        return "" if user or needs in (Action.OWN_ACCOUNT, Action.READ, Action.SURVEY) else needs

    def shown(links: tuple[Link, ...]) -> list[dict[str, Any]]:
        return [
            {
                "label": link.label,
                "url": urls[link.route] + (f"?{query}" if query and link.filtered else ""),
                "current": link.route == current,
                "needs": hidden_without(link.needs),
                "counts_reviews": user and link.counts_reviews,
            }
            for link in links
            if user is None or may(user, link.needs)
        ]

    sections = []
    tabs: list[dict[str, Any]] = []
    for section in offered:
        if (user is None or may(user, section.needs)) and (links := shown(section.tabs)):
            here = [link for link in links if link["current"]]
            first = links[0] if user or not here else here[0]
            needs = hidden_without(section.needs)
            sections.append({"label": section.label, "url": first["url"], "current": here, "needs": needs})
            tabs = links if here and len(links) > 1 else tabs
    return {"sections": sections, "tabs": tabs, "own_menu": shown(OWN_MENU)}
