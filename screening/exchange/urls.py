from django.urls import include, path

from screening.exchange.bridge_files import views as bridge_files_views
from screening.exchange.exports import views as exports_views
from screening.exchange.imports import preview_page
from screening.exchange.imports import views as imports_views
from screening.exchange.samples import samples_page

imports_routes = [
    path("", imports_views.start, name="start"),
    path("saved/<uuid:uid>/forget/", imports_views.forget_mapping, name="forget"),
    path("<uuid:uid>/", imports_views.detail, name="detail"),
    path("<uuid:uid>/preview/", preview_page.map_columns, name="map"),
    path("<uuid:uid>/discard/", preview_page.discard, name="discard"),
    path("<uuid:uid>/cancel/", imports_views.cancel, name="cancel"),
    path("<uuid:uid>/refused.csv", imports_views.download_rejected, name="rejected"),
    path("<uuid:uid>/undo/", imports_views.undo, name="undo"),
]
exports_routes = [
    path("buildings/<slug:format>/", exports_views.export_list, name="list"),
    path("template.<slug:format>", exports_views.blank_template, name="template"),
    path("xlsform.xlsx", exports_views.xlsform, name="xlsform"),
]
bridge_files_routes = [
    path("", bridge_files_views.start, name="start"),
    path("<uuid:uid>/", bridge_files_views.upload_page, name="upload"),
    path("<uuid:uid>/refused.csv", bridge_files_views.refused_rows, name="refused"),
    path("export.<slug:format>", bridge_files_views.export, name="export"),
    path("template.<slug:format>", bridge_files_views.blank_template, name="template"),
]

urlpatterns = [
    path("samples/", samples_page, name="samples"),
    path("imports/", include((imports_routes, "imports"))),
    path("exports/", include((exports_routes, "exports"))),
    path("bridge-files/", include((bridge_files_routes, "bridge_files"))),
]
