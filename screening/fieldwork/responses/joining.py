"""The volunteer's own pages: joining by the QR code, and waiting."""

from typing import Any

from django import forms
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import ValidationError
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.views.decorators.cache import never_cache
from django.views.decorators.debug import sensitive_post_parameters
from django.views.decorators.http import require_safe
from django_htmx.http import HttpResponseClientRefresh

from codes.facts.folding import ARABIC_DIGITS
from screening.accounts import phones, throttle
from screening.accounts.access import Action, SignedInRequest, requires
from screening.accounts.forms import PASSWORD_RULE, name_field, password_field
from screening.accounts.models import Role, User
from screening.accounts.sessions import enter
from screening.buildings.models import Response
from screening.core.shortcuts import posted
from screening.fieldwork.models import Volunteer
from screening.fieldwork.models.volunteers import JoinCode
from screening.fieldwork.responses.inspectors import responses_of

MOST_WAITING = 500
MOST_ACCOUNTS = 5  # of one phone number, since a sign-in tries the password of each
# 300 people on one hall's Wi-Fi may each open the page, switch its language and send it twice.
REQUESTS_PER_MINUTE = 1200


class JoinForm(forms.Form):
    name = name_field()
    phone = forms.CharField(
        label=_("Phone number"), max_length=40, widget=forms.TextInput({"type": "tel", "autocomplete": "tel"})
    )
    licence = forms.CharField(label=_("Licence number"), max_length=40)
    password = password_field(_("Choose a password"), "new-password", help_text=PASSWORD_RULE)
    is_new = forms.BooleanField(label=_("Join with a new account"), required=False)

    def __init__(self, request: HttpRequest, response: Response) -> None:
        super().__init__(posted(request))
        self.request, self.response = request, response
        self.known: list[User] = []
        if "is_new" not in self.data:
            self.fields["is_new"].disabled = True  # and not shown, until the number proves to be known

    def clean_phone(self) -> str:
        if phone := phones.read_phone(self.cleaned_data["phone"]):
            return phone
        raise ValidationError(_("Give a whole phone number, such as 081 234 5678."))

    def clean_licence(self) -> str:
        return self.cleaned_data["licence"].translate(ARABIC_DIGITS)

    def clean(self) -> None:
        """Finds the account that the number and password open, or prepares a new one."""
        if self.errors:
            return
        phone, password = self.cleaned_data["phone"], self.cleaned_data["password"]
        self.known = self._accounts()
        if self.known:
            may_try = [] if throttle.is_locked_out(self.request, phone) else self.known
            if user := next((each for each in may_try if each.check_password(password)), None):
                self.user = user
                return
            throttle.count_wrong_password(self.request, phone)
            if not self.cleaned_data["is_new"] or throttle.is_locked_out(self.request, phone):
                self.fields["is_new"].disabled = False
                self.fields["password"].label = _("Password")
                why = _(
                    "This number has joined before. Enter the password that you chose then, or ask the "
                    "officer for a reset link. A new account cannot send the old one's unsent inspections."
                )
                raise ValidationError({"password": why})
        # Refusing impostors makes room for the number's owner.
        unrefused = Volunteer.objects.filter(user__in=self.known).exclude(
            admitted_at=None, removed_at__isnull=False
        )
        if unrefused.values("user").distinct().count() >= MOST_ACCOUNTS:
            raise ValidationError({"phone": _("This number has too many accounts. Ask the officer.")})
        self.user = User(organisation=self.response.organisation, role=Role.VOLUNTEER)
        try:
            validate_password(password)
        except ValidationError as error:
            raise ValidationError({"password": error}) from None
        self.user.set_password(password)

    def _accounts(self) -> list[User]:
        accounts = phones.accounts_of(self.cleaned_data["phone"])
        return list(accounts.filter(organisation=self.response.organisation_id))

    def save(self) -> User | None:
        """None, with the error on the form, if it is refused."""
        with transaction.atomic():
            # Passwords are slow to hash, so that was done before taking the lock.
            Response.objects.select_for_update(no_key=True).get(pk=self.response.pk)
            if self._accounts() == self.known:
                return self._enrol()
        self.full_clean()  # a double tap's other request has just made the account
        return self.save() if self.is_valid() else None

    def _enrol(self) -> User | None:
        user, said = self.user, self.cleaned_data
        volunteers = Volunteer.objects.filter(response=self.response)
        if user.pk and volunteers.filter(user=user).exists():
            return user  # the officer decides on what they first said
        if volunteers.waiting().count() >= MOST_WAITING:
            self.add_error(None, _("Too many people are waiting. Tell the officer, then try again."))
            return None
        user.username = phones.new_username(said["phone"])
        if not (user.pk and responses_of(user).exists()):  # else they are at work under the admitted name
            user.name = said["name"]
        user.save(update_fields=["username", "name"] if user.pk else None)
        volunteers.create(response=self.response, user=user, phone=said["phone"], licence=said["licence"])
        return user


@login_not_required
@never_cache
@sensitive_post_parameters()
@throttle.limited("join", REQUESTS_PER_MINUTE)
def join(request: HttpRequest, token: str) -> HttpResponse:
    user: Any = request.user
    if not (code := JoinCode.objects.usable().filter(token=token).first()):
        return render(request, "fieldwork/responses/dead_code.html", status=404)
    response = code.response
    if user.is_authenticated and user.role != Role.VOLUNTEER:
        context = {"response": response, "is_ours": user.organisation_id == response.organisation_id}
        return render(request, "fieldwork/responses/staff.html", context)
    earlier = user.volunteering.order_by("pk") if user.is_authenticated else Volunteer.objects.none()
    if request.method != "POST" and earlier.filter(response=response).exists():
        return redirect("responses:standing")
    form = JoinForm(request, response)
    if form.is_valid() and (joined := form.save()):
        return enter(request, joined, reverse("responses:standing"))
    if last := earlier.last():
        form.initial = {"name": user.name, "phone": last.phone, "licence": last.licence}
        form.fields["password"].label = _("Password")
    return render(request, "fieldwork/responses/join.html", {"response": response, "form": form})


@requires(Action.INSPECT)
@require_safe
@never_cache
def standing(request: SignedInRequest) -> HttpResponse:
    """A volunteer's home. It leads on to their work, or says why there is none."""
    own = Volunteer.objects.filter(user=request.user).order_by("pk")
    waiting = own.waiting().filter(response__closed_at=None).last()
    has_work = request.user.role != Role.VOLUNTEER or responses_of(request.user).exists()
    if request.headers.get("HX-Request"):
        return HttpResponse(status=204) if waiting and not has_work else HttpResponseClientRefresh()
    if has_work:
        return redirect("field:inspections")
    context = {
        "volunteer": waiting or own.last(),
        "is_waiting": bool(waiting),
        "may_hold_work": own.exclude(admitted_at=None).exists(),
    }
    return render(request, "fieldwork/responses/standing.html", context)
