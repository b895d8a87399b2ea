from django.http import Http404
from rest_framework.request import Request
from rest_framework.response import Response

from codes.calculators import CALCULATORS, parse_json, run
from screening.accounts.access import Action
from screening.api.base import ApiView
from screening.common.language import current_language


class CalculatorView(ApiView):
    actions_by_method = {"POST": Action.READ}

    def post(self, request: Request, name: str) -> Response:
        """An object or a list in, the same shape out. A refused element of a list does not stop the rest."""
        if name not in CALCULATORS:
            raise Http404
        answer = run(name, parse_json(request.body), current_language())
        return Response(answer, status=400 if isinstance(answer, dict) and "errors" in answer else 200)
