from django.urls import path

from screening.surveys import views

app_name = "surveys"
urlpatterns = [
    path("<uuid:uid>/send-back/", views.send_survey_back, name="send_back"),
    path("photos/<uuid:uid>.jpg", views.photo, name="photo"),
    path("photos/<uuid:uid>/small.jpg", views.photo, {"small": True}, name="thumbnail"),
]
