from django.urls import path

from screening.reports.area.views import request_area_report
from screening.reports.views import (
    download_building_report,
    download_data_sheet,
    download_issued,
    list_issued,
)

app_name = "reports"
urlpatterns = [
    path("", list_issued, name="list"),
    path("buildings/<uuid:uid>/<slug:kind>.pdf", download_data_sheet, name="sheet"),
    path("buildings/<uuid:uid>.pdf", download_building_report, name="building"),
    path("area/", request_area_report, name="area"),
    path("issued/<uuid:uid>.pdf", download_issued, name="issued"),
]
