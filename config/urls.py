from django.urls import include, path

urlpatterns = [
    path("", include("screening.common.urls")),
    path("accounts/", include("screening.accounts.urls")),
    path("buildings/", include("screening.buildings.urls")),
    path("surveys/", include("screening.surveys.urls")),
    path("field/", include("screening.field.urls")),
    path("map/", include("screening.maps.urls")),
    path("reports/", include("screening.reports.urls")),
    path("jobs/", include("screening.jobs.urls")),
    path("", include("screening.operations.urls")),
    path("assignments/", include("screening.assignments.urls")),
    path("imports/", include("screening.imports.urls")),
    path("exports/", include("screening.exports.urls")),
    path("review/", include("screening.review.urls")),
    path("curation/", include("screening.curation.urls")),
    path("dashboard/", include("screening.dashboard.urls")),
    path("whatif/", include("screening.whatif.urls")),
    path("tables/", include("screening.tables.urls")),
    path("fragility/", include("screening.fragility.urls")),
    path("motions/", include("screening.motions.urls")),
    path("api/v1/", include("screening.api.urls")),
]
