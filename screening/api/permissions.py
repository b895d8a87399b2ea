from typing import Any

from rest_framework.permissions import BasePermission
from rest_framework.request import Request

from screening.accounts.access import may


class RoleAllows(BasePermission):
    """A view maps each HTTP method to an action in `actions_by_method`; an unlisted method is refused."""

    def has_permission(self, request: Request, view: Any) -> bool:
        action = getattr(view, "actions_by_method", {}).get(request.method)
        return action is not None and may(request.user, action)
