from django import template

from screening.bridges.inventory.standing import dcr_text

register = template.Library()


@register.filter
def dcr(ratio: float | None) -> str:
    return "—" if ratio is None else dcr_text(ratio)
