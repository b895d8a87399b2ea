from django.urls import URLPattern, URLResolver, include, path

from screening.exchange.bridge_files import views as bridge_files_views
from screening.exchange.building_files import corrections
from screening.exchange.call_files import template as call_template
from screening.exchange.exports import views as exports_views
from screening.exchange.imports.kinds import BRIDGES, BUILDINGS, CALLS
from screening.exchange.imports.views import routes
from screening.exchange.samples import samples_page

imports_routes = [
    *routes(BUILDINGS),
    path("records/<uuid:uid>/correct/", corrections.correct, name="correct"),
]
exports_routes = [
    path("buildings/<slug:format>/", exports_views.export_list, name="list"),
    path("template.<slug:format>", exports_views.blank_template, name="template"),
    path("xlsform.xlsx", exports_views.xlsform, name="xlsform"),
]
bridge_files_routes = [
    *routes(BRIDGES),
    path("export.<slug:format>", bridge_files_views.export, name="export"),
    path("template.<slug:format>", bridge_files_views.blank_template, name="template"),
]
call_files_routes: list[URLPattern | URLResolver] = [
    path("responses/<uuid:response>/imports/", include(routes(CALLS))),
    path("call-files/template.<slug:format>", call_template.blank_template, name="template"),
]

urlpatterns = [
    path("samples/", samples_page, name="samples"),
    path("imports/", include((imports_routes, "imports"))),
    path("exports/", include((exports_routes, "exports"))),
    path("bridge-files/", include((bridge_files_routes, "bridge_files"))),
    path("", include((call_files_routes, "call_files"))),
]
