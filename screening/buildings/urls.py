from django.urls import include, path

from screening.buildings.api.buildings import BuildingListView, BuildingView
from screening.buildings.api.photos import (
    ImageView,
    PhotoDetailView,
    PhotoListView,
    PhotoView,
    SmallImageView,
)
from screening.buildings.api.results import ResultListView, ResultView
from screening.buildings.api.surveys import SurveyListView, SurveyView
from screening.buildings.curation import views as curation_views
from screening.buildings.detail import building_detail
from screening.buildings.jobs import RESCORE, start_for_buildings
from screening.buildings.listing import building_list
from screening.buildings.review import history
from screening.buildings.review import views as review_views
from screening.buildings.surveys import views as surveys_views
from screening.buildings.tables import views as tables_views

buildings_routes = [
    path("", building_list, name="list"),
    path("<uuid:uid>/", building_detail, name="detail"),
]
surveys_routes = [
    path("<uuid:uid>/send-back/", surveys_views.send_survey_back, name="send_back"),
    path("photos/<uuid:uid>.jpg", surveys_views.photo, name="photo"),
    path("photos/<uuid:uid>/small.jpg", surveys_views.photo, {"small": True}, name="thumbnail"),
]
review_routes = [
    path("", review_views.queue, name="queue"),
    path("<uuid:uid>/", review_views.survey_page, name="survey"),
    path("history/<uuid:uid>/", history.building_history, name="history"),
]
curation_routes = [
    path("", curation_views.removed, name="removed"),
    path("merge/", curation_views.merge, name="merge"),
    path("<uuid:uid>/unmerge/", curation_views.unmerge, name="unmerge"),
    path("<uuid:uid>/delete/", curation_views.delete, name="delete"),
    path("<uuid:uid>/restore/", curation_views.restore, name="restore"),
    path("<uuid:uid>/overrule/", curation_views.overrule, name="overrule"),
    path("<uuid:uid>/overrule/withdraw/", curation_views.withdraw, name="withdraw"),
    path("<uuid:uid>/curves/withdraw/", curation_views.withdraw_curves, name="withdraw_curves"),
]
tables_routes = [
    path("", tables_views.index, name="index"),
    path("<slug:table>.csv", tables_views.download, name="download"),
    path("rescore/", tables_views.rescore, name="rescore"),
    path("verdicts/", tables_views.verdicts, name="verdicts"),
    path("verdicts/acknowledge/", tables_views.acknowledge, name="acknowledge"),
    path("<uuid:uid>/", tables_views.upload_page, name="upload"),
    path("<uuid:uid>/try/", tables_views.try_upload, name="try"),
    path("<uuid:uid>/switch/", tables_views.switch_upload, name="switch"),
    path("<uuid:uid>/discard/", tables_views.discard, name="discard"),
]

urlpatterns = [
    path("buildings/", include((buildings_routes, "buildings"))),
    path("surveys/", include((surveys_routes, "surveys"))),
    path("review/", include((review_routes, "review"))),
    path("curation/", include((curation_routes, "curation"))),
    path("tables/", include((tables_routes, "tables"))),
    path("jobs/rescore/", start_for_buildings, {"kind": RESCORE}, name="rescore"),
]
api_urlpatterns = [
    path("buildings/", BuildingListView.as_view(), name="buildings"),
    path("buildings/<uuid:uid>/", BuildingView.as_view(), name="building"),
    path("surveys/", SurveyListView.as_view(), name="surveys"),
    path("surveys/<uuid:uid>/", SurveyView.as_view(), name="survey"),
    path("surveys/<uuid:survey_uid>/photos/<uuid:uid>/", PhotoView.as_view(), name="photo"),
    path("photos/", PhotoListView.as_view(), name="photos"),
    path("photos/<uuid:uid>/", PhotoDetailView.as_view(), name="photo_detail"),
    path("photos/<uuid:uid>/image.jpg", ImageView.as_view(), name="image"),
    path("photos/<uuid:uid>/small.jpg", SmallImageView.as_view(), name="small_image"),
    path("results/", ResultListView.as_view(), name="results"),
    path("results/<int:id>/", ResultView.as_view(), name="result"),
]
