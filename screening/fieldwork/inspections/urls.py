from django.urls import URLPattern, path

from screening.fieldwork.inspections import api

routes: list[URLPattern] = []
api_routes = [
    path("inspections/<uuid:uid>/", api.InspectionView.as_view(), name="inspection"),
    path(
        "inspections/<uuid:inspection_uid>/photos/<uuid:uid>/",
        api.InspectionPhotoView.as_view(),
        name="inspection_photo",
    ),
]
