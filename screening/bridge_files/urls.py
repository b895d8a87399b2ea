from django.urls import URLPattern

app_name = "bridge_files"
urlpatterns: list[URLPattern] = []
