import json
from uuid import UUID

from django.http import HttpRequest, JsonResponse
from django.urls import path

from benchmarks.fleet.bare.models import Sent
from config import urls


def store(request: HttpRequest, uid: UUID) -> JsonResponse:
    """The middleware has checked the session and the CSRF token, as it does for every view."""
    body = json.loads(request.body)
    Sent.objects.create(uid=body["revision"], body=body)
    return JsonResponse({"uid": uid}, status=201)


def greet(request: HttpRequest) -> JsonResponse:
    """Reads the session and its user, and nothing else."""
    return JsonResponse({"user": str(request.user)})


urlpatterns = [path("bare/", greet), path("bare/<uuid:uid>/", store), *urls.urlpatterns]
