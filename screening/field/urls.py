from django.urls import path, re_path

from screening.field import views
from screening.field.pages import PAGES

app_name = "field"
urlpatterns = [
    path("", views.page, {"name": "form"}, name="form"),
    path("work/", views.page, {"name": "work"}, name="work"),
    path("guide/", views.page, {"name": "guide"}, name="guide"),
    re_path(rf"^pages/(?P<language>th|en)/(?P<name>{'|'.join(PAGES)})\.html$", views.page, name="kept_page"),
    re_path(r"^description/(?P<language>th|en)\.json$", views.description, name="description"),
    path("service-worker.js", views.service_worker, name="service_worker"),
    path("manifest.webmanifest", views.manifest, name="manifest"),
]
