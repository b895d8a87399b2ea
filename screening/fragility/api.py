from typing import Any
from uuid import UUID

from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from screening.accounts.access import Action
from screening.api.base import ApiView
from screening.api.replies import (
    BOOLEAN,
    INTEGER,
    MOMENT,
    NUMBER,
    OBJECT,
    TEXT,
    UID,
    list_of,
    noted,
    or_null,
    record,
)
from screening.api.schema import reply
from screening.buildings.models import Building
from screening.common.templatetags.display import say
from screening.fragility.coverage import why_not_covered
from screening.fragility.current import is_stale
from screening.fragility.models import EARTHQUAKES, Run

CURVE = {
    "state": noted(INTEGER, "1 to 4, for DS1 to DS4."),
    "identifiable": noted(BOOLEAN, "If false, the counts fix no curve and the figures are null."),
    "median": noted(or_null(NUMBER), "In multiples of the site's design earthquake."),
    "median_low": noted(or_null(NUMBER), "95% confidence."),
    "median_high": or_null(NUMBER),
    "beta": noted(or_null(NUMBER), "Between records only."),
}
REACHING = noted(list_of(NUMBER), "The chance of reaching DS1 to DS4, from 0 to 1.")
RUN = record(
    uid=UID,
    created_at=MOMENT,
    stale=noted(BOOLEAN, "The survey or the method has changed since."),
    suite=noted(or_null(TEXT), "The uploaded suite's name. Null: synthetic records."),
    edited_by=noted(or_null(TEXT), "Null when the model was built from the survey."),
    period_s=NUMBER,
    sa_g=noted(NUMBER, "The design earthquake's spectral acceleration at that period."),
    curves=list_of(record(**CURVE)),
    beta_model=noted(NUMBER, "The model's own uncertainty. The chances use sqrt(beta² + beta_model²)."),
    chances=record(dbe=REACHING, mce=REACHING),
    warnings=list_of(TEXT),
    model=noted(OBJECT, "As the fragility calculator takes it."),
)
REPLY = record(
    building=UID,
    not_covered=noted(list_of(TEXT), "Why it cannot be run; empty if it can."),
    run=noted(or_null(RUN), "The latest. Null if it has not been run, which does not mean safe."),
)


class CurvesView(ApiView):
    """From a simplified storey model: an estimate for ranking, not an evaluation of the building."""

    actions_by_method = {"GET": Action.READ}

    @extend_schema(
        "get_fragility", summary="A building's fragility curves", responses={200: reply(REPLY, "Found.")}
    )
    def get(self, request: Request, uid: UUID) -> Response:
        buildings = Building.objects.visible_to(self.user).select_related("result__revision")
        building = get_object_or_404(buildings, uid=uid)
        run = building.fragility_runs.filter(is_latest=True).select_related("simulation").first()
        return Response(
            {
                "building": building.uid,
                "not_covered": say(why_not_covered(building)),
                "run": run and _run_json(run, building),
            }
        )


def _run_json(run: Run, building: Building) -> dict[str, Any]:
    output = run.simulation.output
    return {
        "uid": run.uid,
        "created_at": run.created_at,
        "stale": is_stale(run, building),
        "suite": run.suite_name or None,
        "edited_by": run.editor_name or None,
        "period_s": output["period_s"],
        "sa_g": output["site"]["sa_g"],
        "curves": [{name: curve[name] for name in CURVE} for curve in output["curves"]],
        "beta_model": output["beta_model"],
        "chances": {earthquake: run.chances(earthquake) for earthquake in EARTHQUAKES},
        "warnings": say(output["warnings"]),
        "model": output["model"],
    }
