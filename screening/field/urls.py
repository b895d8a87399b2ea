from django.urls import path, re_path

from screening.field import views

app_name = "field"
urlpatterns = [
    path("", views.form, name="form"),
    re_path(r"^description/(?P<language>th|en)\.json$", views.description, name="description"),
]
