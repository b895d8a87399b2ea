from django.urls import path

from screening.buildings.detail import building_detail
from screening.buildings.listing import building_list

app_name = "buildings"
urlpatterns = [
    path("", building_list, name="list"),
    path("<uuid:uid>/", building_detail, name="detail"),
]
