from django.urls import URLPattern, path

from screening.fieldwork.responses import views

routes = [path("responses/", views.response_list, name="list")]
api_routes: list[URLPattern] = []
