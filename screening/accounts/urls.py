from django.urls import include, path

from screening.accounts.views import forgotten, one_time, people, sessions, two_step

accounts_routes = [
    path("sign-in/", sessions.sign_in, name="sign_in"),
    path("sign-in/code/", two_step.second_step, name="second_step"),
    path("sign-out/", sessions.sign_out, name="sign_out"),
    path("profile/", sessions.profile, name="profile"),
    path("profile/password/", sessions.change_password, name="change_password"),
    path("profile/two-step/", two_step.two_step, name="two_step"),
    path("forgotten/", forgotten.AskForEmail.as_view(), name="forgotten"),
    path("forgotten/sent/", forgotten.EmailSent.as_view(), name="email_sent"),
    path("forgotten/<uidb64>/<token>/", forgotten.EmailedReset.as_view(), name="emailed_reset"),
    path("setup/<slug:token>/", one_time.first_admin, name="first_admin"),
    path("join/<slug:token>/", one_time.invitation, name="invitation"),
    path("reset/<slug:token>/", one_time.reset, name="reset"),
    path("people/", people.people, name="people"),
    path("people/invite/", people.invite, name="invite"),
    path("people/invitations/<uuid:uid>/revoke/", people.revoke, name="revoke"),
    path("people/<uuid:uid>/", people.person, name="person"),
    path("people/<uuid:uid>/disable/", people.disable, name="disable"),
    path("people/<uuid:uid>/enable/", people.enable, name="enable"),
    path("people/<uuid:uid>/reset-link/", people.make_reset_link, name="make_reset_link"),
    path("people/<uuid:uid>/reset-two-step/", people.reset_two_step, name="reset_two_step"),
]

urlpatterns = [path("accounts/", include((accounts_routes, "accounts")))]
