"""The API's own pages: its schema, its documentation and its tokens."""

from uuid import UUID

from django import forms
from django.conf import settings
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone, translation
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe
from drf_spectacular.generators import SchemaGenerator
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from screening.accounts.access import Action, SignedInRequest, may, requires
from screening.core.api.base import ApiView
from screening.core.models import ApiToken
from screening.core.shortcuts import posted


@extend_schema(exclude=True)
class SchemaView(ApiView):
    actions_by_method = {"GET": Action.READ}

    def get(self, request: Request) -> Response:
        with translation.override("en"):
            return Response(SchemaGenerator().get_schema(public=True))


@requires(Action.READ)
@require_safe
def docs(request: SignedInRequest) -> HttpResponse:
    return render(request, "core/api/docs.html", {"limit": settings.API_REQUESTS_PER_MINUTE})


# The page where people make and revoke tokens. It needs a sign-in: a token cannot make another.


class TokenForm(forms.Form):
    name = forms.CharField(
        label=_("What will use it?"), help_text=_("For example: the city's GIS."), max_length=100
    )
    days = forms.IntegerField(
        label=_("Days until it expires (optional)"),
        help_text=_("Left empty, it works until it is revoked."),
        required=False,
        min_value=1,
        max_value=3650,
    )
    may_write = forms.BooleanField(label=_("It may also send and change data"), required=False)


@requires(Action.READ)
@never_cache
def tokens(request: SignedInRequest) -> HttpResponse:
    form = TokenForm(posted(request))
    if not may(request.user, Action.SURVEY):
        del form.fields["may_write"]
    if form.is_valid():
        # Not a redirect, which would need the secret stored somewhere.
        secret = ApiToken.objects.issue(request.user, **form.cleaned_data)
        address = request.build_absolute_uri(reverse("api:buildings"))
        return render(
            request, "core/api/new_token.html", {"secret": secret, "address": address, **form.cleaned_data}
        )
    listed = ApiToken.objects.managed_by(request.user).usable().select_related("user").order_by("-id")
    context = {
        "form": form,
        "own": [token for token in listed if token.user == request.user],
        "others": [token for token in listed if token.user != request.user],
    }
    return render(request, "core/api/tokens.html", context)


@requires(Action.READ)
@require_POST
def revoke(request: SignedInRequest, uid: UUID) -> HttpResponse:
    token = get_object_or_404(ApiToken.objects.managed_by(request.user), uid=uid)
    ApiToken.objects.filter(pk=token.pk, revoked_at=None).update(revoked_at=timezone.now())
    messages.success(request, gettext("The token “%(name)s” is revoked.") % {"name": token.name})
    return redirect("api:tokens")
