from django.urls import include, path, re_path

from screening.fieldwork.api.inspections import AroundView, InspectorPackView
from screening.fieldwork.api.views import AssignmentView, KnownBuildingView, NearbyView, PackView
from screening.fieldwork.assignments import queue_page
from screening.fieldwork.assignments import views as assignments_views
from screening.fieldwork.calls import urls as calls
from screening.fieldwork.inspections import urls as inspections
from screening.fieldwork.offline import views as offline_views
from screening.fieldwork.offline.pages import PAGES
from screening.fieldwork.responses import urls as responses

field_routes = [
    path("", offline_views.page, {"name": "form"}, name="form"),
    path("work/", offline_views.work, name="work"),
    path("inspections/", offline_views.common_page, {"name": "inspections"}, name="inspections"),
    path("inspect/", offline_views.common_page, {"name": "inspect"}, name="inspect"),
    path("guide/", offline_views.page, {"name": "guide"}, name="guide"),
    re_path(
        rf"^pages/(?P<language>th|en)/(?P<name>{'|'.join(PAGES)})\.html$",
        offline_views.common_page,
        name="kept_page",
    ),
    re_path(r"^description/(?P<language>th|en)\.json$", offline_views.description, name="description"),
    path("service-worker.js", offline_views.service_worker, name="service_worker"),
    path("manifest.webmanifest", offline_views.manifest, name="manifest"),
]
assignments_routes = [
    path("queue/", queue_page.survey_queue, name="queue"),
    path("buildings/<uuid:uid>/", assignments_views.assign_building, name="assign"),
    path("buildings/<uuid:building_uid>/<uuid:uid>/close/", assignments_views.close_assignment, name="close"),
    path(
        "buildings/<uuid:building_uid>/<uuid:uid>/withdraw/",
        assignments_views.withdraw_assignment,
        name="withdraw",
    ),
    path("send-backs/<uuid:uid>/withdraw/", assignments_views.withdraw_sent_back, name="withdraw_send_back"),
    path("outbox/", assignments_views.upload_outbox, name="upload_outbox"),
    path("outbox/<uuid:uid>/", assignments_views.outbox_report, name="outbox_report"),
    path("outbox/<uuid:uid>.json", assignments_views.outbox_file, name="outbox_file"),
]

urlpatterns = [
    path("field/", include((field_routes, "field"))),
    path("assignments/", include((assignments_routes, "assignments"))),
    path("", include((responses.routes, "responses"))),
    path("", include((calls.routes, "calls"))),
    path("", include((inspections.routes, "notices"))),
]
api_urlpatterns = [
    path("field/", PackView.as_view(), name="pack"),
    path("field/buildings/<uuid:uid>/", KnownBuildingView.as_view(), name="known_building"),
    path("field/nearby/", NearbyView.as_view(), name="nearby"),
    path("field/inspections/", InspectorPackView.as_view(), name="inspector_pack"),
    path("field/inspections/around/", AroundView.as_view(), name="buildings_around"),
    path("assignments/<uuid:uid>/", AssignmentView.as_view(), name="assignment"),
    *responses.api_routes,
    *calls.api_routes,
    *inspections.api_routes,
]
