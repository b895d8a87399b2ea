from django.urls import path

from screening.fieldwork.calls import views
from screening.fieldwork.calls.api import CallsView

routes = [
    path("responses/<uuid:uid>/queue/", views.queue, name="queue"),
    path("responses/<uuid:uid>/queue/call/", views.new_call, name="new"),
    path("responses/<uuid:uid>/queue/add/", views.add_buildings, name="add"),
    path("responses/cases/<uuid:uid>/", views.case_page, name="case"),
]
api_routes = [path("responses/<uuid:uid>/calls/", CallsView.as_view(), name="calls")]
