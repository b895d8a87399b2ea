from django.urls import URLPattern

app_name = "bridges"
urlpatterns: list[URLPattern] = []
