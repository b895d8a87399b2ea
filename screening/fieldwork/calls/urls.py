from django.urls import URLPattern

routes: list[URLPattern] = []
api_routes: list[URLPattern] = []
