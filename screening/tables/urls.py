from django.urls import path

from screening.tables import verdict_views, views

app_name = "tables"
urlpatterns = [
    path("", views.index, name="index"),
    path("<slug:table>.csv", views.download, name="download"),
    path("rescore/", views.rescore, name="rescore"),
    path("verdicts/", verdict_views.verdicts, name="verdicts"),
    path("verdicts/acknowledge/", verdict_views.acknowledge, name="acknowledge"),
    path("<uuid:uid>/", views.upload_page, name="upload"),
    path("<uuid:uid>/try/", views.try_upload, name="try"),
    path("<uuid:uid>/switch/", views.switch_upload, name="switch"),
    path("<uuid:uid>/discard/", views.discard, name="discard"),
]
