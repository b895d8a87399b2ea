from django.urls import path

from screening.maps import views

app_name = "maps"
urlpatterns = [
    path("", views.risk_map, name="map"),
    path("points/", views.points, name="points"),
]
