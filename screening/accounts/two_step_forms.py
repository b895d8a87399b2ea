from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from screening.accounts import authenticator
from screening.accounts.forms import WRONG_PASSWORD, password_field
from screening.accounts.models import User
from screening.accounts.throttle import is_own_password

CODE_INPUT = {"autocomplete": "one-time-code", "autocapitalize": "none", "spellcheck": "false"}


class PasswordForm(forms.Form):
    password = password_field(_("Current password"), "current-password")

    def __init__(self, request: HttpRequest) -> None:
        super().__init__(request.POST if request.method == "POST" else None)
        self.request = request

    def clean_password(self) -> str:
        if not is_own_password(self.request, self.cleaned_data["password"]):
            raise ValidationError(WRONG_PASSWORD)
        return self.cleaned_data["password"]


class TurnOnForm(PasswordForm):
    code = forms.CharField(
        label=_("6-digit code from the app"),
        max_length=20,
        widget=forms.TextInput(CODE_INPUT | {"inputmode": "numeric"}),
    )

    def __init__(self, request: HttpRequest, key: str) -> None:
        super().__init__(request)
        self.key = key

    def clean_code(self) -> int:
        step = authenticator.step_of(self.key, self.cleaned_data["code"])
        if step is None:
            raise ValidationError(
                _("This code is wrong. Check the phone's clock, and enter the newest code.")
            )
        return step


class CodeForm(forms.Form):
    code = forms.CharField(
        label=_("Code"),
        max_length=40,
        help_text=_("The 6 digits in your authenticator app, or one of your recovery codes."),
        widget=forms.TextInput(CODE_INPUT | {"autofocus": True}),
    )

    def __init__(self, user: User, *args: Any) -> None:
        super().__init__(*args)
        self.user = user

    def clean_code(self) -> str:
        try:
            is_right = authenticator.spend_code(self.user, self.cleaned_data["code"])
        except authenticator.TooSoonError as wait:
            why = _("Too many wrong codes. Try again in %(seconds)s s.")
            raise ValidationError(why % {"seconds": wait.seconds}) from None
        if not is_right:
            raise ValidationError(_("This code is wrong or already used."))
        return self.cleaned_data["code"]
