from django.urls import URLPattern

app_name = "fragility"
urlpatterns: list[URLPattern] = []
