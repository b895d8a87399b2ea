from typing import Any

from django.utils.translation import gettext as _
from rest_framework.exceptions import PermissionDenied
from rest_framework.permissions import BasePermission
from rest_framework.request import Request

from screening.accounts.access import Action, may
from screening.api.models import Token


class RoleAllows(BasePermission):
    """A view maps each HTTP method to an action in `actions_by_method`; an unlisted method is refused."""

    def has_permission(self, request: Request, view: Any) -> bool:
        method = "GET" if request.method == "HEAD" else request.method
        action = getattr(view, "actions_by_method", {}).get(method)
        if action is None or not may(request.user, action):
            return False
        writes = method != "GET" and action != Action.READ
        if writes and isinstance(request.auth, Token) and not request.auth.may_write:
            raise PermissionDenied(_("This token can only read. Make one that may send surveys."))
        return True
