from typing import Any

from django import template

from screening.buildings.models import Building
from screening.fragility import models as storey_model
from screening.frames import presenter

register = template.Library()


@register.inclusion_tag("frames/beside.html")
def frame_beside(
    building: Building, storeys: storey_model.Run | None, in_report: bool = False
) -> dict[str, Any]:
    """The latest frame's curves beside the storey model's."""
    run = presenter.latest_finished(building)
    shown = presenter.comparison(run, building, storeys or None) if run else {}
    return {"building": building, "in_report": in_report, **shown}


@register.inclusion_tag("frames/panel.html")
def frame_in_panel(building: Building, may_analyse: bool) -> dict[str, Any]:
    run = presenter.latest_finished(building)
    return {
        "building": building,
        "may_analyse": may_analyse,
        **(presenter.summary(run, building) if run else {}),
    }
