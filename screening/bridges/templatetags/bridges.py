from django import template

register = template.Library()


@register.filter
def dcr(ratio: float | None) -> str:
    """Two decimals. A failing ratio never reads as 1.00."""
    if ratio is None:
        return "—"
    return f"{max(ratio, 1.01) if ratio > 1 else ratio:,.2f}"
