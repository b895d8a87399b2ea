"""Filters and tags that every template has without loading them."""

from datetime import date, datetime
from typing import Any

from django import template
from django.forms import BoundField, CheckboxInput, Select
from django.utils.safestring import SafeString

from codes.facts import FACTS, display_value
from codes.wording import Phrase, localise
from screening.core import language, plots
from screening.core.registry import all_panels

register = template.Library()


@register.filter
def local_date(day: date | None) -> str:
    return language.local_date(day) if day else ""


@register.filter
def local_time(moment: datetime | None) -> str:
    return language.local_time(moment) if moment else ""


@register.filter
def say(text: Any) -> Any:
    """A phrase or message from `codes`, in the reader's language."""
    if isinstance(text, Phrase):
        return text.text(language.current_language())
    return localise(text, language.current_language())


@register.filter
def fact_label(key: str) -> str:
    return FACTS[key].label.text(language.current_language())


@register.filter
def as_fact(value: Any, key: str) -> str:
    """`{{ building.province|as_fact:"province" }}`; empty when unknown."""
    return "" if value in (None, "") else display_value(key, value, language.current_language())


@register.inclusion_tag("common/risk.html")
def risk(level: str, detailed_evaluation: bool | None) -> dict[str, Any]:
    """The overall level never shows without the call for a detailed evaluation."""
    return {"level": level, "detailed_evaluation": detailed_evaluation}


@register.inclusion_tag("common/level.html")
def level(name: str) -> dict[str, Any]:
    return {"level": name}


@register.inclusion_tag("common/plot.html")
def plot(chart: plots.Plot) -> dict[str, Any]:
    return plots.lay_out(chart)


@register.inclusion_tag("common/field.html")
def form_field(field: BoundField) -> dict[str, Any]:
    widget = field.field.widget
    is_checkbox = isinstance(widget, CheckboxInput)
    style = (
        "form-check-input" if is_checkbox else "form-select" if isinstance(widget, Select) else "form-control"
    )
    control = field.as_widget(attrs={"class": f"{style} is-invalid" if field.errors else style})
    return {"field": field, "control": control, "is_checkbox": is_checkbox}


@register.simple_tag(takes_context=True)
def panels(context: Any, slot: str, subject: Any = None) -> SafeString:
    """What higher apps add at this place. See `screening.core.registry`."""
    shared = {name: context.get(name) for name in ("request", "can", "csrf_token")}
    shown = []
    for panel in all_panels():
        if panel.slot == slot:
            values = panel.context(context, subject) if panel.context else context.flatten()
            if values:
                shown.append(
                    context.template.engine.get_template(panel.template).render(context.new(shared | values))
                )
    return SafeString("".join(shown))
