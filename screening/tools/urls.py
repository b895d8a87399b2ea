from django.urls import path

from screening.tools import views

app_name = "tools"
urlpatterns = [
    path("", views.index, name="index"),
    path("checks/<uuid:uid>/", views.check, name="check"),
    path("checks/<uuid:uid>.pdf", views.check_sheet, name="check_sheet"),
    path("checks/<uuid:uid>/withdraw/", views.withdraw, name="withdraw"),
    path("<slug:name>/", views.tool, name="tool"),
]
