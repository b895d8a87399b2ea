from django.urls import path

from screening.bridge_files import views

app_name = "bridge_files"
urlpatterns = [
    path("", views.start, name="start"),
    path("<uuid:uid>/", views.upload_page, name="upload"),
    path("<uuid:uid>/refused.csv", views.refused_rows, name="refused"),
    path("export.<slug:format>", views.export, name="export"),
    path("template.<slug:format>", views.blank_template, name="template"),
]
