from django.urls import path

from screening.hazards import views

app_name = "hazards"
urlpatterns = [
    path("", views.layers, name="list"),
    path("measure/", views.measure, name="measure"),
    path("<uuid:uid>/", views.layer, name="layer"),
    path("<uuid:uid>/remove/", views.remove, name="remove"),
]
