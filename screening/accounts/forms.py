"""The forms for signing in and for managing accounts."""

from typing import Any

from django import forms
from django.contrib.auth import forms as auth_forms
from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import ValidationError
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _
from django.utils.translation import gettext_noop, ngettext_lazy

from screening.accounts import authenticator, phones
from screening.accounts.models import Role, User, validate_username
from screening.accounts.throttle import is_locked_out, is_own_password

USERNAME_TAKEN = _("Someone already has this username. Choose another.")
WRONG_PASSWORD = _("This is not your current password.")
GRANTABLE_ROLES = [(role.value, role.label) for role in Role if role not in (Role.NATIONAL, Role.VOLUNTEER)]
PASSWORD_RULE = _("At least 10 characters, and not only digits. A few words together work well.")
USERNAME_INPUT = {"autocapitalize": "none", "autocomplete": "username", "spellcheck": "false"}


def password_field(label: Any, autocomplete: str, **options: Any) -> forms.CharField:
    widget = forms.PasswordInput({"autocomplete": autocomplete})
    return forms.CharField(label=label, strip=False, widget=widget, **options)


def name_field() -> forms.CharField:
    widget = forms.TextInput({"autocomplete": "name"})
    return forms.CharField(label=_("Full name"), max_length=200, widget=widget)


def email_field() -> forms.EmailField:
    return forms.EmailField(label=_("Email (optional)"), required=False, max_length=254)


class SignInForm(auth_forms.AuthenticationForm):
    username = auth_forms.UsernameField(
        label=_("Username"),
        help_text=_("Volunteers: your phone number."),
        widget=forms.TextInput(USERNAME_INPUT),
    )
    password = password_field(_("Password"), "current-password")
    error_messages = {
        **auth_forms.AuthenticationForm.error_messages,
        "invalid_login": _("The username or password is wrong, or the account is disabled."),
    }

    def clean(self) -> dict[str, Any]:
        accounts = self._volunteer_accounts()
        if not accounts:
            return super().clean()  # staff, or a failure to count
        chosen = [each for each in accounts if str(each.uid) == self.data.get("account")] or accounts
        if len(chosen) > 1:
            choices = [(str(each.uid), str(each.organisation)) for each in accounts]
            self.fields["account"] = forms.ChoiceField(label=_("Organisation"), choices=choices)
            raise ValidationError(_("Choose the organisation, and enter your password again."))
        self.user_cache = chosen[0]
        return self.cleaned_data

    def _volunteer_accounts(self) -> list[User]:
        """Someone who volunteers for two organisations has two, perhaps with one password."""
        phone = phones.read_phone(self.cleaned_data.get("username", ""))
        password = self.cleaned_data.get("password")
        if not (phone and password and self.request) or is_locked_out(self.request, phone):
            return []
        return [user for user in phones.accounts_of(phone) if user.check_password(password)]


class NewPasswordForm(forms.Form):
    new_password1 = password_field(_("New password"), "new-password", help_text=PASSWORD_RULE)
    new_password2 = password_field(_("New password again"), "new-password")

    def __init__(self, user: User, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.user = user

    def clean_new_password1(self) -> str:
        validate_password(self.cleaned_data["new_password1"], self.user)
        return self.cleaned_data["new_password1"]

    def clean_new_password2(self) -> str:
        again = self.cleaned_data["new_password2"]
        if again != self.cleaned_data.get("new_password1", again):
            raise ValidationError(_("The two passwords are not the same."))
        return again

    def save(self) -> User:
        self.user.set_password(self.cleaned_data["new_password1"])
        # Saving the whole row could undo an admin's change of a moment ago.
        self.user.save(update_fields=["password"])
        return self.user


class ChangePasswordForm(NewPasswordForm):
    old_password = password_field(_("Current password"), "current-password")
    field_order = ["old_password"]

    def __init__(self, user: User, *args: Any, request: HttpRequest) -> None:
        super().__init__(user, *args)
        self.request = request

    def clean_old_password(self) -> str:
        if not is_own_password(self.request, self.cleaned_data["old_password"]):
            raise ValidationError(WRONG_PASSWORD)
        return self.cleaned_data["old_password"]


class NewAccountForm(NewPasswordForm):
    name = name_field()
    username = auth_forms.UsernameField(
        label=_("Username"),
        max_length=150,
        validators=[validate_username],
        help_text=_("You sign in with this. Thai or English letters and digits, with no spaces."),
        widget=forms.TextInput(USERNAME_INPUT),
    )
    email = email_field()
    field_order = ["name", "username", "email"]

    def clean_username(self) -> str:
        if User.objects.filter(username__iexact=self.cleaned_data["username"]).exists():
            raise ValidationError(USERNAME_TAKEN)
        return self.cleaned_data["username"]

    def save(self) -> User:
        for key in ("name", "username", "email"):
            setattr(self.user, key, self.cleaned_data[key])
        self.user.set_password(self.cleaned_data["new_password1"])
        self.user.save()
        return self.user


class FirstAdminForm(NewAccountForm):
    organisation = forms.CharField(
        label=_("Organisation"),
        max_length=200,
        help_text=_("The office, municipality or school whose buildings you will survey."),
    )
    samples = forms.BooleanField(
        label=_("Add the sample province"),
        required=False,
        help_text=_("Invented buildings and bridges, for trying quakescreen out. One step removes them."),
    )
    field_order = ["organisation", "name", "username", "email", "new_password1", "new_password2"]


class ProfileForm(forms.Form):
    name = name_field()
    email = email_field()
    password = password_field(
        _("Current password"),
        "current-password",
        required=False,
        help_text=_("Needed only to change your email."),
    )

    def __init__(self, user: User, *args: Any, request: HttpRequest) -> None:
        super().__init__(*args)
        self.initial = {"name": user.name, "email": user.email}
        self.user, self.request = user, request

    def clean_password(self) -> str:
        # Whoever sets the email can reset the password, so a borrowed phone must not be enough.
        password = self.cleaned_data["password"]
        if "email" in self.changed_data and not (password and is_own_password(self.request, password)):
            raise ValidationError(
                WRONG_PASSWORD if password else _("Enter your password to change your email.")
            )
        return password

    def save(self) -> None:
        self.user.name, self.user.email = self.cleaned_data["name"], self.cleaned_data["email"]
        self.user.save(update_fields=["name", "email"])


class ForgottenPasswordForm(auth_forms.PasswordResetForm):
    email = forms.EmailField(
        label=_("Email"), max_length=254, widget=forms.EmailInput({"autocomplete": "email"})
    )


class RoleForm(forms.Form):
    role = forms.ChoiceField(label=_("Role"), choices=GRANTABLE_ROLES)


class InvitationForm(RoleForm):
    name = forms.CharField(label=_("Who is it for? (optional)"), required=False, max_length=200)
    email = email_field()
    field_order = ["name", "role", "email"]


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


# Django's messages whose Thai is missing or stiff. Naming them puts them in our catalogue, which wins.

gettext_noop("This field is required.")
gettext_noop("Null characters are not allowed.")
gettext_noop("This password is too common.")
gettext_noop("This password is entirely numeric.")
ngettext_lazy(
    "This password is too short. It must contain at least %d character.",
    "This password is too short. It must contain at least %d characters.",
)
ngettext_lazy(
    "Ensure this value has at most %(limit_value)d character (it has %(show_value)d).",
    "Ensure this value has at most %(limit_value)d characters (it has %(show_value)d).",
)
