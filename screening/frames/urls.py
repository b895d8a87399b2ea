from django.urls import path

from screening.frames import views

app_name = "frames"
urlpatterns = [
    path("<uuid:uid>/", views.version_page, name="building"),
    path("<uuid:uid>/describe/", views.describe, name="describe"),
    path("<uuid:uid>/<int:number>/", views.version_page, name="version"),
    path("<uuid:uid>/<int:number>/edit/", views.describe, name="edit"),
    path("<uuid:uid>/<int:number>/script/", views.download_script, name="script"),
    path("<uuid:uid>/<int:number>/run/", views.start_run, name="start"),
    path("<uuid:uid>/runs/<uuid:run_uid>/", views.run_page, name="run"),
    path("<uuid:uid>/runs/<uuid:run_uid>/cancel/", views.cancel_run, name="cancel"),
    path("<uuid:uid>/runs/<uuid:run_uid>/resume/", views.resume_run, name="resume"),
]
