from django.urls import path

from screening.reports.views import download_building_report, download_issued

app_name = "reports"
urlpatterns = [
    path("buildings/<uuid:uid>.pdf", download_building_report, name="building"),
    path("issued/<uuid:uid>.pdf", download_issued, name="issued"),
]
