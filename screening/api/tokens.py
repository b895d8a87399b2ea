"""The page where people make and revoke tokens. It needs a sign-in: a token cannot make another."""

from uuid import UUID

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from screening.accounts.access import Action, SignedInRequest, may, requires
from screening.api.models import Token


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
    may_write = forms.BooleanField(label=_("It may also send surveys and photos"), required=False)


@requires(Action.READ)
@never_cache
def tokens(request: SignedInRequest) -> HttpResponse:
    form = TokenForm(request.POST if request.method == "POST" else None)
    if not may(request.user, Action.SURVEY):
        del form.fields["may_write"]
    if form.is_valid():
        # Not a redirect, which would need the secret stored somewhere.
        secret = Token.objects.issue(request.user, **form.cleaned_data)
        address = request.build_absolute_uri(reverse("api:buildings"))
        return render(
            request, "api/new_token.html", {"secret": secret, "address": address, **form.cleaned_data}
        )
    listed = Token.objects.managed_by(request.user).usable().select_related("user").order_by("-id")
    context = {
        "form": form,
        "own": [token for token in listed if token.user == request.user],
        "others": [token for token in listed if token.user != request.user],
    }
    return render(request, "api/tokens.html", context)


@requires(Action.READ)
@require_POST
def revoke(request: SignedInRequest, uid: UUID) -> HttpResponse:
    token = get_object_or_404(Token.objects.managed_by(request.user), uid=uid)
    Token.objects.filter(pk=token.pk, revoked_at=None).update(revoked_at=timezone.now())
    messages.success(request, gettext("The token “%(name)s” is revoked.") % {"name": token.name})
    return redirect("api:tokens")
