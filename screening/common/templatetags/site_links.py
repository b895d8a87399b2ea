from typing import Any

from django import template
from django.urls import reverse

from screening.accounts.access import Action
from screening.common.navigation import MAIN_LINKS, MORE_LINKS, Link

register = template.Library()


@register.inclusion_tag("common/navigation.html", takes_context=True)
def site_links(context: template.Context) -> dict[str, Any]:
    """A page kept for offline use has no user: it holds every link, and a script shows those allowed."""
    kept = bool(context.get("kept_page"))
    path = reverse("field:work") if kept else context["request"].path

    def shown(links: tuple[Link, ...]) -> list[dict[str, Any]]:
        return [
            {
                "label": link.label,
                "url": reverse(link.route),
                "current": path.startswith(link.section or reverse(link.route)),
                "hidden_without": link.needs
                if kept and link.needs not in (Action.READ, Action.SURVEY)
                else "",
            }
            for link in links
            if kept or context["can"][link.needs]
        ]

    more = shown(MORE_LINKS)
    return {"main": shown(MAIN_LINKS), "more": more, "in_more": any(link["current"] for link in more)}
