from django.urls import path

from screening.maps import layer_views, outline_views, views

app_name = "maps"
urlpatterns = [
    path("", views.risk_map, name="map"),
    path("points/", views.points, name="points"),
    path("layers/<slug:name>/", layer_views.features, name="layer"),
    path("shapes/", outline_views.shapes, name="shapes"),
    path("shapes/<str:province>/", outline_views.shapes, name="shapes"),
    path("outlines/", outline_views.load, name="outlines"),
    path("outlines/<str:level>/remove/", outline_views.remove, name="remove_outlines"),
]
