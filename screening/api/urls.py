from django.urls import path

from screening.api.calculators import CalculatorView
from screening.api.field import AssignmentView, NearbyView, PackView
from screening.api.surveys import BuildingView, PhotoView, SurveyView

app_name = "api"
urlpatterns = [
    path("calculators/<slug:name>/", CalculatorView.as_view(), name="calculator"),
    path("field/", PackView.as_view(), name="pack"),
    path("field/nearby/", NearbyView.as_view(), name="nearby"),
    path("assignments/<uuid:uid>/", AssignmentView.as_view(), name="assignment"),
    path("buildings/<uuid:uid>/", BuildingView.as_view(), name="building"),
    path("surveys/<uuid:uid>/", SurveyView.as_view(), name="survey"),
    path("surveys/<uuid:survey_uid>/photos/<uuid:uid>/", PhotoView.as_view(), name="photo"),
]
