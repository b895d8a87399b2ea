from django.urls import path

from screening.validation import views

app_name = "validation"
urlpatterns = [
    path("", views.evidence, name="evidence"),
    path("compare/", views.start, name="start"),
    path("<uuid:uid>/", views.comparison, name="comparison"),
    path("<uuid:uid>/delete/", views.delete, name="delete"),
]
