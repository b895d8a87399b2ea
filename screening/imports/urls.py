from django.urls import path

from screening.imports import preview_page, views

app_name = "imports"
urlpatterns = [
    path("", views.start, name="start"),
    path("saved/<uuid:uid>/forget/", views.forget_mapping, name="forget"),
    path("<uuid:uid>/", views.detail, name="detail"),
    path("<uuid:uid>/preview/", preview_page.map_columns, name="map"),
    path("<uuid:uid>/discard/", preview_page.discard, name="discard"),
    path("<uuid:uid>/cancel/", views.cancel, name="cancel"),
    path("<uuid:uid>/refused.csv", views.download_rejected, name="rejected"),
    path("<uuid:uid>/undo/", views.undo, name="undo"),
]
