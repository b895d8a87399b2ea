"""Resetting one's own password by email, through Django's views."""

from typing import Any

from django.contrib.auth import views as auth_views
from django.contrib.auth.tokens import PasswordResetTokenGenerator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse_lazy

from screening.accounts import throttle
from screening.accounts.forms import ForgottenPasswordForm, NewPasswordForm
from screening.accounts.links import mail_is_configured
from screening.accounts.sessions import enter
from screening.accounts.views.one_time import dead_link


class ResetTokens(PasswordResetTokenGenerator):
    def _make_hash_value(self, user: Any, timestamp: int) -> str:
        # Disabling someone also ends the links already in their inbox.
        return f"{super()._make_hash_value(user, timestamp)}:{user.times_disabled}"


class AskForEmail(auth_views.PasswordResetView):
    template_name = "accounts/forgotten.html"
    form_class = ForgottenPasswordForm
    subject_template_name = "accounts/reset_subject.txt"
    email_template_name = "accounts/reset_email.txt"
    token_generator = ResetTokens()
    success_url = reverse_lazy("accounts:email_sent")

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if not mail_is_configured():
            return render(request, self.template_name)
        return super().get(request, *args, **kwargs)

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if not mail_is_configured():
            return self.get(request)
        return super().post(request, *args, **kwargs)

    def form_valid(self, form: Any) -> HttpResponse:
        if not throttle.take_reset_email(self.request, form.cleaned_data["email"]):
            return throttle.too_many_attempts(self.request)
        return super().form_valid(form)


class EmailSent(auth_views.PasswordResetDoneView):
    template_name = "accounts/email_sent.html"


class EmailedReset(auth_views.PasswordResetConfirmView):
    template_name = "accounts/reset.html"
    form_class = NewPasswordForm  # type: ignore[assignment]  # same interface as Django's form
    token_generator = ResetTokens()
    success_url = reverse_lazy("core:home")

    def form_valid(self, form: Any) -> HttpResponse:
        super().form_valid(form)
        return enter(self.request, form.user, self.get_success_url())

    def render_to_response(self, context: dict[str, Any], **kwargs: Any) -> HttpResponse:
        return super().render_to_response(context, **kwargs) if self.validlink else dead_link(self.request)
