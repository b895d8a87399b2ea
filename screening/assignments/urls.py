from django.urls import path

from screening.assignments import views

app_name = "assignments"
urlpatterns = [
    path("buildings/<uuid:uid>/", views.assign_building, name="assign"),
    path("buildings/<uuid:building_uid>/<uuid:uid>/close/", views.close_assignment, name="close"),
    path("outbox/", views.upload_outbox, name="upload_outbox"),
    path("outbox/<uuid:uid>/", views.outbox_report, name="outbox_report"),
    path("outbox/<uuid:uid>.json", views.outbox_file, name="outbox_file"),
]
