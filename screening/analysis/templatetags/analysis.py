from typing import Any

from django import forms, template

from screening.analysis.fragility import presenter
from screening.analysis.frames.presenter import comparison, latest_finished, summary
from screening.analysis.models import FragilityRun
from screening.buildings.models import Building

register = template.Library()


@register.filter
def severe_at(run: FragilityRun, earthquake: str) -> str:
    return presenter.severe_chance(run.simulation.output, earthquake)


@register.simple_tag
def number_input(form: forms.Form, name: str) -> str:
    field = form[name]
    return field.as_widget(attrs={"class": "form-control is-invalid" if field.errors else "form-control"})


@register.inclusion_tag("analysis/fragility/errors.html")
def errors_of(form: forms.Form, names: list[str]) -> dict[str, Any]:
    """Under a row of narrow inputs, where there is room to read them."""
    return {"fields": [form[name] for name in names if form[name].errors]}


@register.inclusion_tag("analysis/frames/beside.html")
def frame_beside(building: Building, storeys: FragilityRun | None, in_report: bool = False) -> dict[str, Any]:
    """The latest frame's curves beside the storey model's."""
    run = latest_finished(building)
    shown = comparison(run, building, storeys or None) if run else {}
    return {"building": building, "in_report": in_report, **shown}


@register.inclusion_tag("analysis/frames/panel.html")
def frame_in_panel(building: Building, may_analyse: bool) -> dict[str, Any]:
    run = latest_finished(building)
    return {
        "building": building,
        "may_analyse": may_analyse,
        **(summary(run, building) if run else {}),
    }
