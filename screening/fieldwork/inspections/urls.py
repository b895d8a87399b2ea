from django.urls import path

from screening.fieldwork.inspections import api, views
from screening.fieldwork.inspections.public import public_notice

routes = [
    path("notices/", views.notice_list, name="list"),
    path("notices/export.<slug:format>", views.export, name="export"),
    path("notices/<uuid:uid>/print/", views.reprint, name="reprint"),
    path("notices/buildings/<uuid:uid>/decide/", views.decide_dispute, name="decide"),
    path("notices/photos/<uuid:uid>.jpg", views.photo, name="photo"),
    path("notices/photos/<uuid:uid>/small.jpg", views.photo, {"small": True}, name="thumbnail"),
    path("n/<str:code>/", public_notice, name="public"),
]
api_routes = [
    path("inspections/", api.InspectionListView.as_view(), name="inspections"),
    path("inspections/<uuid:uid>/", api.InspectionView.as_view(), name="inspection"),
    path(
        "inspections/<uuid:inspection_uid>/photos/<uuid:uid>/",
        api.InspectionPhotoView.as_view(),
        name="inspection_photo",
    ),
]
