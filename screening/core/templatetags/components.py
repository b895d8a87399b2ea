"""The parts that pages are built from. Their styles, and those of tables and tabs, are in components.css."""

from typing import Any

from django import template
from django.utils.translation import gettext as _

from codes.risk import chance_text
from codes.wording import localise
from screening.core.language import current_language
from screening.core.navigation import navigation

register = template.Library()


@register.simple_tag(name="navigation", takes_context=True)
def header_links(context: template.Context) -> dict[str, Any] | None:
    if kept := context.get("kept_page"):
        return navigation(None, f"/field/{kept}/", "")
    if not (user := context.get("user")) or not user.is_authenticated:
        return None
    filters: Any = context.get("filters")
    query = filters.query() if hasattr(filters, "figures") and not filters.errors else ""
    return navigation(user, context["request"].path, query)


@register.inclusion_tag("common/figure.html")
def figure(label: str, value: Any, note: str = "", href: str = "", tone: str = "") -> dict[str, Any]:
    """One of a row in `<dl class="figures">`. `tone` is a risk level."""
    return {"label": label, "value": value, "note": note, "href": href, "tone": tone}


@register.inclusion_tag("common/empty.html")
def empty_state(title: str, text: str = "", href: str = "", action: str = "") -> dict[str, Any]:
    return {"title": title, "text": text, "href": href, "action": action}


@register.inclusion_tag("common/sort_header.html", takes_context=True)
def sort_header(
    context: template.Context, label: str, key: str, chosen: str, style: str = "number"
) -> dict[str, Any]:
    query = context["request"].GET.copy()
    query["sort"] = key
    query.pop("page", None)
    return {"label": label, "href": f"?{query.urlencode()}", "chosen": key == chosen, "class": style}


@register.filter
def rough(value: float | None, digits: int = 1) -> str:
    """An estimate, to as few significant figures as it deserves."""
    if value is None:
        return "–"
    if 0 < value < 0.001:
        return "<0.001"
    return f"{float(f'{value:.{digits}g}'):,.3f}".rstrip("0").rstrip(".")


@register.filter
def baht(value: float | None, digits: int = 2) -> str:
    if value is None:
        return "–"
    if float(f"{value:.{digits}g}") >= 1e6:
        return _("%(amount)s million baht") % {"amount": rough(value / 1e6, digits)}
    return _("%(amount)s baht") % {"amount": rough(round(value), digits)}


@register.filter
def one_in(chance: float | None) -> str:
    return "–" if chance is None else localise(chance_text(chance, brief=True), current_language())
