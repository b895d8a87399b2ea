"""Each app lists its own pages and its own part of the API."""

from django.urls import include, path

from screening.accounts import urls as accounts
from screening.analysis import urls as analysis
from screening.bridges import urls as bridges
from screening.buildings import urls as buildings
from screening.core import urls as core
from screening.exchange import urls as exchange
from screening.fieldwork import urls as fieldwork
from screening.hazards import urls as hazards
from screening.portfolio import urls as portfolio

APPS = [accounts, core, hazards, buildings, fieldwork, bridges, analysis, exchange, portfolio]

api = [route for app in APPS for route in getattr(app, "api_urlpatterns", ())]
urlpatterns = [*(route for app in APPS for route in app.urlpatterns), path("api/v1/", include((api, "api")))]
handler400 = "screening.core.operations.outages.bad_request"
handler500 = "screening.core.operations.outages.server_error"
