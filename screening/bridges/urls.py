from django.urls import include, path

from screening.bridges import editing, photo_views, views
from screening.bridges.api import BridgeListView, BridgeRunView, BridgeView, PierView
from screening.bridges.inventory import views as inventory_views

bridges_routes = [
    path("", views.bridge_list, name="list"),
    path("ranking/", inventory_views.ranking, name="ranking"),
    path("comparison/", inventory_views.comparison, name="comparison"),
    path("add/", editing.add_bridge, name="add"),
    path("assess/", editing.assess_list, name="assess_list"),
    path("samples/", editing.add_samples, name="add_samples"),
    path("samples/delete/", editing.delete_samples, name="delete_samples"),
    path("<uuid:uid>/", views.bridge_detail, name="detail"),
    path("<uuid:uid>/report.pdf", views.bridge_pdf, name="bridge_pdf"),
    path("<uuid:uid>/edit/", editing.edit_bridge, name="edit"),
    path("<uuid:uid>/delete/", editing.delete_bridge, name="delete"),
    path("<uuid:uid>/assess/", editing.assess_bridge, name="assess"),
    path("<uuid:uid>/confirm-piers/", editing.confirm_piers, name="confirm_piers"),
    path("<uuid:uid>/add-pier/", editing.add_pier, name="add_pier"),
    path("<uuid:uid>/photos/", photo_views.add_photos, name="add_photos"),
    path("piers/<uuid:uid>/", views.pier_detail, name="pier"),
    path("piers/<uuid:uid>/report.pdf", views.pier_pdf, name="pier_pdf"),
    path("piers/<uuid:uid>/edit/", editing.edit_pier, name="edit_pier"),
    path("piers/<uuid:uid>/delete/", editing.delete_pier, name="delete_pier"),
    path("piers/<uuid:uid>/assess/", editing.assess_pier, name="assess_pier"),
    path("photos/<uuid:uid>/", photo_views.photo, name="photo"),
    path("photos/<uuid:uid>/small/", photo_views.photo, {"small": True}, name="thumbnail"),
    path("photos/<uuid:uid>/delete/", photo_views.delete_photo, name="delete_photo"),
]

urlpatterns = [path("bridges/", include((bridges_routes, "bridges")))]
api_urlpatterns = [
    path("bridges/", BridgeListView.as_view(), name="bridges"),
    path("bridges/<uuid:uid>/", BridgeView.as_view(), name="bridge"),
    path("bridges/<uuid:uid>/run/", BridgeRunView.as_view(), name="bridge_run"),
    path("bridges/piers/<uuid:uid>/", PierView.as_view(), name="pier"),
]
