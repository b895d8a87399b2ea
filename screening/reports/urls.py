from django.urls import path

from screening.reports.views import download_building_report

app_name = "reports"
urlpatterns = [path("buildings/<uuid:uid>.pdf", download_building_report, name="building")]
