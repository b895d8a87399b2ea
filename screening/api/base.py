from collections.abc import Collection
from typing import Any, cast

from django import forms
from django.utils.translation import gettext as _
from django_filters.rest_framework import DjangoFilterBackend
from rest_framework.exceptions import PermissionDenied, ValidationError
from rest_framework.generics import ListAPIView
from rest_framework.request import Request
from rest_framework.views import APIView

from codes.facts.values import printable
from screening.accounts.access import Action
from screening.accounts.models import User
from screening.api.paging import Paging
from screening.api.rate_limit import count_request


class ApiView(APIView):
    actions_by_method: dict[str, Action] = {}
    # The phone app calls it. Signed in, that is never rate limited: an outbox must empty whatever its size.
    serves_phones = False

    @property
    def user(self) -> User:
        return cast(User, self.request.user)

    def parameter_names(self) -> Collection[str]:
        return ()

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        self._check_parameters(request)

    def check_permissions(self, request: Request) -> None:
        # On a shared phone the session can change hands while an outbox is sending.
        owner = request.headers.get("X-Survey-Owner")
        if owner is not None and isinstance(request.user, User) and owner.lower() != str(request.user.uid):
            why = _("Someone else is signed in. Sign in as yourself to send your surveys.")
            raise PermissionDenied({"code": "other_user", "detail": why})
        super().check_permissions(request)

    def check_throttles(self, request: Request) -> None:
        if request.auth or not self.serves_phones:
            count_request(self.user)

    def _check_parameters(self, request: Request) -> None:
        """A misspelt filter must not pass for no filter."""
        known, errors = self.parameter_names(), {}
        for name, values in request.query_params.lists():
            if not known:
                errors[printable(name)] = _("This address takes no parameters.")
            elif name not in known:
                why = _("This parameter is not known. Use one of: %(names)s.")
                errors[printable(name)] = why % {"names": ", ".join(known)}
            elif len(set(values)) > 1:
                errors[name] = _("Give one value only.")
        if errors:
            raise ValidationError(errors)


class ListView(ApiView, ListAPIView):
    """Filtered by `filterset_class`, or by the `filter_form` of the page that lists the same rows."""

    actions_by_method = {"GET": Action.READ}
    pagination_class = Paging
    filter_backends = [DjangoFilterBackend]
    filterset_class: Any = None
    filter_form: Any = None

    def parameter_names(self) -> Collection[str]:
        names = self.filter_form.base_fields if self.filter_form else self.filterset_class.base_filters
        return [*names, "cursor", "page_size"]

    def valid_form(self) -> Any:
        form: forms.Form = self.filter_form(self.request.query_params, self.user)
        if not form.is_valid():
            raise ValidationError({name: [str(each) for each in why] for name, why in form.errors.items()})
        return form
