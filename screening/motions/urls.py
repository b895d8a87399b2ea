from django.urls import path

from screening.motions import views

app_name = "motions"
urlpatterns = [
    path("", views.suites, name="list"),
    path("fit/", views.fit, name="fit"),
    path("<uuid:uid>/", views.detail, name="detail"),
    path("<uuid:uid>/retire/", views.retire, {"retired": True}, name="retire"),
    path("<uuid:uid>/bring-back/", views.retire, {"retired": False}, name="bring_back"),
]
