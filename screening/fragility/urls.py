from django.urls import path

from screening.fragility import listing, views

app_name = "fragility"
urlpatterns = [
    path("", listing.curve_list, name="list"),
    path("run/", listing.run_list, name="run_list"),
    path("export/<slug:format>/", listing.export_list, name="export_list"),
    path("<uuid:uid>/", views.building_curves, name="building"),
    path("<uuid:uid>/run/", views.run_building, name="run"),
    path("<uuid:uid>/<uuid:run_uid>/edit/", views.edit_model, name="edit"),
    path("<uuid:uid>/<uuid:run_uid>/export/<slug:format>/", views.export_run, name="export_run"),
]
