from django.urls import path
from django.views.generic import RedirectView

from screening.api import docs, tokens
from screening.api.buildings import BuildingListView, BuildingView
from screening.api.calculators import CalculatorListView, CalculatorView
from screening.api.field import AssignmentView, KnownBuildingView, NearbyView, PackView
from screening.api.photos import ImageView, PhotoDetailView, PhotoListView, PhotoView, SmallImageView
from screening.api.results import ResultListView, ResultView
from screening.api.surveys import SurveyListView, SurveyView
from screening.bridge_files.api import BridgeListView, BridgeRunView, BridgeView, PierView
from screening.fragility.api import CurvesView

app_name = "api"
urlpatterns = [
    path("", RedirectView.as_view(pattern_name="api:docs")),
    path("docs/", docs.docs, name="docs"),
    path("schema/", docs.SchemaView.as_view(), name="schema"),
    path("tokens/", tokens.tokens, name="tokens"),
    path("tokens/<uuid:uid>/revoke/", tokens.revoke, name="revoke"),
    path("buildings/", BuildingListView.as_view(), name="buildings"),
    path("buildings/<uuid:uid>/", BuildingView.as_view(), name="building"),
    path("buildings/<uuid:uid>/fragility/", CurvesView.as_view(), name="fragility"),
    path("bridges/", BridgeListView.as_view(), name="bridges"),
    path("bridges/<uuid:uid>/", BridgeView.as_view(), name="bridge"),
    path("bridges/<uuid:uid>/run/", BridgeRunView.as_view(), name="bridge_run"),
    path("bridges/piers/<uuid:uid>/", PierView.as_view(), name="pier"),
    path("surveys/", SurveyListView.as_view(), name="surveys"),
    path("surveys/<uuid:uid>/", SurveyView.as_view(), name="survey"),
    path("surveys/<uuid:survey_uid>/photos/<uuid:uid>/", PhotoView.as_view(), name="photo"),
    path("photos/", PhotoListView.as_view(), name="photos"),
    path("photos/<uuid:uid>/", PhotoDetailView.as_view(), name="photo_detail"),
    path("photos/<uuid:uid>/image.jpg", ImageView.as_view(), name="image"),
    path("photos/<uuid:uid>/small.jpg", SmallImageView.as_view(), name="small_image"),
    path("results/", ResultListView.as_view(), name="results"),
    path("results/<int:id>/", ResultView.as_view(), name="result"),
    path("calculators/", CalculatorListView.as_view(), name="calculators"),
    path("calculators/<slug:name>/", CalculatorView.as_view(), name="calculator"),
    path("field/", PackView.as_view(), name="pack"),
    path("field/buildings/<uuid:uid>/", KnownBuildingView.as_view(), name="known_building"),
    path("field/nearby/", NearbyView.as_view(), name="nearby"),
    path("assignments/<uuid:uid>/", AssignmentView.as_view(), name="assignment"),
]
