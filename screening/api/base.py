from collections.abc import Collection
from typing import Any, cast

from django.utils.translation import gettext as _
from rest_framework.exceptions import PermissionDenied, ValidationError
from rest_framework.request import Request
from rest_framework.views import APIView

from codes.facts.values import printable
from screening.accounts.access import Action
from screening.accounts.models import User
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
