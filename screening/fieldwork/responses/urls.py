from django.urls import URLPattern, URLResolver, include, path

from screening.fieldwork.responses import api, joining, roster_pages, views

one_response = [
    path("settings/", views.settings, name="settings"),
    path("close/", views.close, name="close"),
    path("reopen/", views.reopen, name="reopen"),
    path("erase/", views.erase, name="erase"),
    path("volunteers/", roster_pages.volunteers, name="volunteers"),
    path("volunteers/decide/", roster_pages.decide, name="decide"),
    path("volunteers/<uuid:volunteer_uid>/reset-link/", roster_pages.reset_link, name="reset_link"),
    path("code/", roster_pages.show_code, name="code"),
    path("code/make/", roster_pages.make_code, name="make_code"),
    path("code/revoke/", roster_pages.revoke_code, name="revoke_code"),
]
routes: list[URLPattern | URLResolver] = [
    path("responses/", views.response_list, name="list"),
    path("responses/new/", views.open_response, name="new"),
    path("responses/<uuid:uid>/", include(one_response)),
    path("volunteer/", joining.standing, name="standing"),
    path("volunteer/<slug:token>/", joining.join, name="join"),
]
api_routes = [
    path("responses/", api.ResponseListView.as_view(), name="responses"),
    path("responses/<uuid:uid>/", api.ResponseView.as_view(), name="response"),
]
