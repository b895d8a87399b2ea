from django.urls import include, path

from screening.hazards import views

hazards_routes = [
    path("", views.layers, name="list"),
    path("measure/", views.measure, name="measure"),
    path("<uuid:uid>/", views.layer, name="layer"),
    path("<uuid:uid>/remove/", views.remove, name="remove"),
]

urlpatterns = [path("hazards/", include((hazards_routes, "hazards")))]
