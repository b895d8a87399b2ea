from django.urls import include, path

from screening.buildings.jobs import start_for_buildings
from screening.buildings.models import Stage
from screening.portfolio.board import views as board_views
from screening.portfolio.dashboard import follow_up, overview, progress, ranking
from screening.portfolio.maps import outline_views
from screening.portfolio.maps import views as maps_views
from screening.portfolio.maps.layers import views as layers_views
from screening.portfolio.plans import views as plans_views
from screening.portfolio.plans.api import PlanListView, PlanView
from screening.portfolio.reports.area.views import request_area_report
from screening.portfolio.reports.jobs import REPORTS_ZIP
from screening.portfolio.reports.views import (
    download_building_report,
    download_data_sheet,
    download_issued,
    list_issued,
)

maps_routes = [
    path("", maps_views.risk_map, name="map"),
    path("districts/", maps_views.districts, name="districts"),
    path("buildings/<uuid:uid>/", maps_views.building_card, name="building"),
    path("points/", maps_views.points, name="points"),
    path("layers/<slug:name>/", layers_views.features, name="layer"),
    path("shapes/", outline_views.shapes, name="shapes"),
    path("shapes/<str:province>/", outline_views.shapes, name="shapes"),
    path("outlines/", outline_views.load, name="outlines"),
    path("outlines/<str:level>/remove/", outline_views.remove, name="remove_outlines"),
]
reports_routes = [
    path("", list_issued, name="list"),
    path("buildings/<uuid:uid>/<slug:kind>.pdf", download_data_sheet, name="sheet"),
    path("buildings/<uuid:uid>.pdf", download_building_report, name="building"),
    path("area/", request_area_report, name="area"),
    path("issued/<uuid:uid>.pdf", download_issued, name="issued"),
]
dashboard_routes = [
    path("", overview.overview, name="overview"),
    path("methods/", overview.methods, name="methods"),
    path("ranking/", ranking.ranking, name="ranking"),
    path("ranking/campuses/", ranking.ranking, {"by_campus": True}, name="campus_ranking"),
    path("survey-next/", ranking.ranking, {"listed": "survey"}, name="survey_next"),
    path("follow-up/", follow_up.follow_up_list, name="follow_ups"),
    path("follow-up/<uuid:uid>/", follow_up.record_step, name="record_step"),
    *(
        path(f"follow-up/{stage}/", follow_up.follow_up_list, {"stage": stage}, name=f"stage_{stage}")
        for stage in Stage.values
    ),
    *(
        path(f"progress/{name}/", progress.progress_list, {"name": name}, name=f"progress_{name}")
        for name in progress.GROUPINGS
    ),
]
plans_routes = [
    path("", plans_views.budgets, name="list"),
    path("costs/", plans_views.costs, name="costs"),
    path("<uuid:uid>/", plans_views.detail, name="detail"),
    path("<uuid:uid>/accept/", plans_views.accept_plan, name="accept"),
    path("<uuid:uid>/delete/", plans_views.delete, name="delete"),
    path("<uuid:uid>/compare/<uuid:other>/", plans_views.compare, name="compare"),
    path("<uuid:uid>.pdf", plans_views.download, {"ending": "pdf"}, name="pdf"),
    path("<uuid:uid>.xlsx", plans_views.download, {"ending": "xlsx"}, name="xlsx"),
]
board_routes = [
    path("", board_views.board, name="board"),
    path("figures/", board_views.figures, name="figures"),
    path("points/", board_views.points, name="points"),
    path("report/", board_views.report, name="report"),
]

urlpatterns = [
    path("responses/<uuid:uid>/", include((board_routes, "board"))),
    path("plans/", include((plans_routes, "plans"))),
    path("map/", include((maps_routes, "maps"))),
    path("reports/", include((reports_routes, "reports"))),
    path("dashboard/", include((dashboard_routes, "dashboard"))),
    path("jobs/reports/", start_for_buildings, {"kind": REPORTS_ZIP}, name="reports_zip"),
]
api_urlpatterns = [
    path("plans/", PlanListView.as_view(), name="plans"),
    path("plans/<uuid:uid>/", PlanView.as_view(), name="plan"),
]
