from django.urls import path

from screening.review import history, views

app_name = "review"
urlpatterns = [
    path("", views.queue, name="queue"),
    path("<uuid:uid>/", views.survey_page, name="survey"),
    path("history/<uuid:uid>/", history.building_history, name="history"),
]
