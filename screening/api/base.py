from typing import cast

from django.utils.translation import gettext as _
from rest_framework.exceptions import PermissionDenied
from rest_framework.request import Request
from rest_framework.views import APIView

from screening.accounts.access import Action
from screening.accounts.models import User


class ApiView(APIView):
    actions_by_method: dict[str, Action] = {}

    @property
    def user(self) -> User:
        return cast(User, self.request.user)

    def check_permissions(self, request: Request) -> None:
        # On a shared phone the session can change hands while an outbox is sending.
        owner = request.headers.get("X-Survey-Owner")
        if owner is not None and isinstance(request.user, User) and owner.lower() != str(request.user.uid):
            why = _("Someone else is signed in. Sign in as yourself to send your surveys.")
            raise PermissionDenied({"code": "other_user", "detail": why})
        super().check_permissions(request)
