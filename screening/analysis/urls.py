from django.urls import include, path

from screening.analysis.adopting import adopt_run
from screening.analysis.api import CalculatorListView, CalculatorView, CurvesView
from screening.analysis.fragility import listing
from screening.analysis.fragility import views as fragility_views
from screening.analysis.frames import listing as frames_listing
from screening.analysis.frames import views as frames_views
from screening.analysis.motions import views as motions_views
from screening.analysis.scenarios import views as scenario_views
from screening.analysis.scenarios.api import ScenarioBuildingsView, ScenarioListView, ScenarioView
from screening.analysis.tools import views as tools_views
from screening.analysis.validation import views as validation_views
from screening.analysis.whatif import views as whatif_views

whatif_routes = [
    path("<uuid:uid>/", whatif_views.what_if, name="building"),
    path("<uuid:uid>/quotation/", whatif_views.quote, name="quote"),
]
fragility_routes = [
    path("", listing.curve_list, name="list"),
    path("run/", listing.run_list, name="run_list"),
    path("export/<slug:format>/", listing.export_list, name="export_list"),
    path("<uuid:uid>/", fragility_views.building_curves, name="building"),
    path("<uuid:uid>/<uuid:run_uid>/adopt/", adopt_run, {"source": "simulation"}, name="adopt"),
    path("<uuid:uid>/run/", fragility_views.run_building, name="run"),
    path("<uuid:uid>/<uuid:run_uid>/edit/", fragility_views.edit_model, name="edit"),
    path("<uuid:uid>/<uuid:run_uid>/export/<slug:format>/", fragility_views.export_run, name="export_run"),
]
motions_routes = [
    path("", motions_views.suites, name="list"),
    path("fit/", motions_views.fit, name="fit"),
    path("<uuid:uid>/", motions_views.detail, name="detail"),
    path("<uuid:uid>/retire/", motions_views.retire, {"retired": True}, name="retire"),
    path("<uuid:uid>/bring-back/", motions_views.retire, {"retired": False}, name="bring_back"),
]
tools_routes = [
    path("", tools_views.index, name="index"),
    path("checks/<uuid:uid>/", tools_views.check, name="check"),
    path("checks/<uuid:uid>.pdf", tools_views.check_sheet, name="check_sheet"),
    path("checks/<uuid:uid>/withdraw/", tools_views.withdraw, name="withdraw"),
    path("<slug:name>/", tools_views.tool, name="tool"),
]
validation_routes = [
    path("", validation_views.evidence, name="evidence"),
    path("compare/", validation_views.start, name="start"),
    path("responses/<uuid:uid>/", validation_views.against_notices, name="response"),
    path("<uuid:uid>/", validation_views.comparison, name="comparison"),
    path("<uuid:uid>/delete/", validation_views.delete, name="delete"),
]
frames_routes = [
    path("", frames_listing.frame_list, name="list"),
    path("<uuid:uid>/", frames_views.version_page, name="building"),
    path("<uuid:uid>/describe/", frames_views.describe, name="describe"),
    path("<uuid:uid>/<int:number>/", frames_views.version_page, name="version"),
    path("<uuid:uid>/<int:number>/edit/", frames_views.describe, name="edit"),
    path("<uuid:uid>/<int:number>/script/", frames_views.download_script, name="script"),
    path("<uuid:uid>/<int:number>/run/", frames_views.start_run, name="start"),
    path("<uuid:uid>/runs/<uuid:run_uid>/", frames_views.run_page, name="run"),
    path("<uuid:uid>/runs/<uuid:run_uid>/adopt/", adopt_run, {"source": "frame"}, name="adopt"),
    path("<uuid:uid>/runs/<uuid:run_uid>/cancel/", frames_views.cancel_run, name="cancel"),
    path("<uuid:uid>/runs/<uuid:run_uid>/resume/", frames_views.resume_run, name="resume"),
]
scenario_routes = [
    path("", scenario_views.scenario_list, name="list"),
    path("new/", scenario_views.new, {"source": "map"}, name="new"),
    path("new/shakemap/", scenario_views.new, {"source": "shakemap"}, name="new_shakemap"),
    path("new/spectrum/", scenario_views.new, {"source": "spectrum"}, name="new_spectrum"),
    path("faults/", scenario_views.near_faults, name="faults"),
    path("<uuid:uid>/", scenario_views.detail, name="detail"),
    path("<uuid:uid>.pdf", scenario_views.download_brief, name="brief"),
    path("<uuid:uid>/export/<slug:format>/", scenario_views.export, name="export"),
    path("<uuid:uid>/again/", scenario_views.again, name="again"),
    path("<uuid:uid>/delete/", scenario_views.delete, name="delete"),
]

urlpatterns = [
    path("scenarios/", include((scenario_routes, "scenarios"))),
    path("whatif/", include((whatif_routes, "whatif"))),
    path("fragility/", include((fragility_routes, "fragility"))),
    path("motions/", include((motions_routes, "motions"))),
    path("tools/", include((tools_routes, "tools"))),
    path("validation/", include((validation_routes, "validation"))),
    path("frames/", include((frames_routes, "frames"))),
]
api_urlpatterns = [
    path("scenarios/", ScenarioListView.as_view(), name="scenarios"),
    path("scenarios/<uuid:uid>/", ScenarioView.as_view(), name="scenario"),
    path("scenarios/<uuid:uid>/buildings/", ScenarioBuildingsView.as_view(), name="scenario_buildings"),
    path("buildings/<uuid:uid>/fragility/", CurvesView.as_view(), name="fragility"),
    path("calculators/", CalculatorListView.as_view(), name="calculators"),
    path("calculators/<slug:name>/", CalculatorView.as_view(), name="calculator"),
]
