from django.contrib.auth.decorators import login_not_required
from django.urls import include, path, re_path
from django.views.generic import RedirectView
from django.views.i18n import set_language

from screening.core.api import views as api_views
from screening.core.jobs import views as jobs_views
from screening.core.views import home, script_translations

core_routes = [
    path("", home, name="home"),
    path("language/", login_not_required(set_language), name="set_language"),
    re_path(r"^translations/(?P<language>th|en)\.js$", script_translations, name="script_translations"),
]
jobs_routes = [
    path("", jobs_views.job_list, name="list"),
    path("<uuid:uid>/", jobs_views.job_detail, name="detail"),
    path("<uuid:uid>/cancel/", jobs_views.cancel_job, name="cancel"),
    path("<uuid:uid>/retry/", jobs_views.retry_job, name="retry"),
    path("<uuid:uid>/download/", jobs_views.download_output, name="download"),
]

urlpatterns = [path("", include((core_routes, "core"))), path("jobs/", include((jobs_routes, "jobs")))]
api_urlpatterns = [
    path("", RedirectView.as_view(pattern_name="api:docs")),
    path("docs/", api_views.docs, name="docs"),
    path("schema/", api_views.SchemaView.as_view(), name="schema"),
    path("tokens/", api_views.tokens, name="tokens"),
    path("tokens/<uuid:uid>/revoke/", api_views.revoke, name="revoke"),
]
