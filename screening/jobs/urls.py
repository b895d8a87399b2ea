from django.urls import path

from screening.jobs import views
from screening.reports.jobs import REPORTS_ZIP
from screening.surveys.jobs import RESCORE

app_name = "jobs"
urlpatterns = [
    path("", views.job_list, name="list"),
    path("rescore/", views.start_for_buildings, {"kind": RESCORE}, name="rescore"),
    path("reports/", views.start_for_buildings, {"kind": REPORTS_ZIP}, name="reports_zip"),
    path("<uuid:uid>/", views.job_detail, name="detail"),
    path("<uuid:uid>/cancel/", views.cancel_job, name="cancel"),
    path("<uuid:uid>/retry/", views.retry_job, name="retry"),
    path("<uuid:uid>/download/", views.download_output, name="download"),
]
