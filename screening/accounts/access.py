"""Who may do what, and to whose rows. Every view goes through here."""

from collections.abc import Callable
from enum import StrEnum
from functools import wraps
from typing import Any, Self, TypeVar

from django.contrib.auth.models import AnonymousUser
from django.core.exceptions import PermissionDenied
from django.db import models
from django.http import HttpRequest
from django.http.response import HttpResponseBase

from screening.accounts.models import Role, User

Row = TypeVar("Row", bound=models.Model)
View = Callable[..., HttpResponseBase]


class Action(StrEnum):
    OWN_ACCOUNT = "own_account"
    READ = "read"
    OVERSEE = "oversee"  # is shown the office's pages
    READ_CONTACTS = "read_contacts"
    SURVEY = "survey"
    MANAGE_INVENTORY = "manage_inventory"
    ASSIGN = "assign"
    REVIEW = "review"
    RECOVER_OUTBOX = "recover_outbox"
    RESCORE = "rescore"
    OVERRULE = "overrule"
    CURATE = "curate"
    FOLLOW_UP = "follow_up"
    PLAN = "plan"  # budgets, rates and quotations
    ANALYSE = "analyse"
    MANAGE_BRIDGES = "manage_bridges"
    ADMINISTER = "administer"
    RESPOND = "respond"  # runs the response to an earthquake
    INSPECT = "inspect"


ROLES_ALLOWED: dict[Action, set[str]] = {
    Action.OWN_ACCOUNT: set(Role),
    Action.READ: set(Role.values) - {Role.VOLUNTEER},
    Action.OVERSEE: set(Role.values) - {Role.SURVEYOR, Role.VOLUNTEER},
    Action.READ_CONTACTS: {Role.OFFICER, Role.MANAGER, Role.ENGINEER, Role.ADMIN},
    Action.SURVEY: {Role.SURVEYOR, Role.OFFICER, Role.ENGINEER, Role.ADMIN},
    Action.MANAGE_INVENTORY: {Role.OFFICER, Role.ADMIN},
    Action.ASSIGN: {Role.OFFICER, Role.ADMIN},
    Action.REVIEW: {Role.OFFICER, Role.ENGINEER, Role.ADMIN},
    Action.RECOVER_OUTBOX: {Role.OFFICER, Role.ADMIN},
    Action.RESCORE: {Role.OFFICER, Role.ENGINEER, Role.ADMIN},
    Action.OVERRULE: {Role.ENGINEER},
    Action.CURATE: {Role.OFFICER, Role.ADMIN},
    Action.FOLLOW_UP: {Role.OFFICER, Role.MANAGER, Role.ENGINEER, Role.ADMIN},
    Action.PLAN: {Role.OFFICER, Role.MANAGER, Role.ENGINEER, Role.ADMIN},
    Action.ANALYSE: {Role.ENGINEER, Role.ADMIN},
    Action.MANAGE_BRIDGES: {Role.OFFICER, Role.ENGINEER, Role.ADMIN},
    Action.ADMINISTER: {Role.ADMIN},
    Action.RESPOND: {Role.OFFICER, Role.ADMIN},
    Action.INSPECT: {Role.VOLUNTEER, Role.SURVEYOR, Role.OFFICER, Role.ENGINEER, Role.ADMIN},
}

# All that a national reader sees of other organisations. Other models are never shared.
READ_NATIONALLY = {
    "buildings.Building",
    "buildings.Campus",
    "buildings.Survey",
    "buildings.Photo",
    "bridges.Bridge",
    "bridges.Pier",
    "bridges.BridgePhoto",
}


class SignedInRequest(HttpRequest):
    """The type of a request that has passed `requires`."""

    user: User


def may(user: User | AnonymousUser, action: Action) -> bool:
    return isinstance(user, User) and user.is_active and user.role in ROLES_ALLOWED[action]


def readable_organisations(user: User | AnonymousUser) -> list[int] | None:
    """The ids of the organisations whose buildings the user may read. None means all."""
    if not isinstance(user, User) or not may(user, Action.READ):
        return []
    return None if user.role == Role.NATIONAL else [user.organisation_id]


def requires(action: Action) -> Callable[[View], View]:
    def decorate(view: View) -> View:
        @wraps(view)
        def checked(request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
            if not may(request.user, action):
                raise PermissionDenied
            return view(request, *args, **kwargs)

        checked.action = action  # type: ignore[attr-defined]
        return checked

    return decorate


def permissions(request: HttpRequest) -> dict[str, Any]:
    """Gives templates `can.survey` and the like."""
    user = getattr(request, "user", AnonymousUser())
    return {"can": {action.value: may(user, action) for action in Action}}


class OwnedQuerySet(models.QuerySet[Row]):
    """Rows that belong to an organisation."""

    organisation_path = "organisation"

    def visible_to(self, user: User | AnonymousUser, action: Action = Action.READ) -> Self:
        if not isinstance(user, User) or not may(user, action):
            return self.none()
        if self.model._meta.label in READ_NATIONALLY and readable_organisations(user) is None:
            return self.all()
        return self.filter(**{self.organisation_path: user.organisation_id})
