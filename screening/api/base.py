from typing import cast

from rest_framework.views import APIView

from screening.accounts.access import Action
from screening.accounts.models import User


class ApiView(APIView):
    actions_by_method: dict[str, Action] = {}

    @property
    def user(self) -> User:
        return cast(User, self.request.user)
