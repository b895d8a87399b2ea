from django.urls import path

from screening.assignments import queue_page, views

app_name = "assignments"
urlpatterns = [
    path("queue/", queue_page.survey_queue, name="queue"),
    path("buildings/<uuid:uid>/", views.assign_building, name="assign"),
    path("buildings/<uuid:building_uid>/<uuid:uid>/close/", views.close_assignment, name="close"),
    path("buildings/<uuid:building_uid>/<uuid:uid>/withdraw/", views.withdraw_assignment, name="withdraw"),
    path("send-backs/<uuid:uid>/withdraw/", views.withdraw_sent_back, name="withdraw_send_back"),
    path("outbox/", views.upload_outbox, name="upload_outbox"),
    path("outbox/<uuid:uid>/", views.outbox_report, name="outbox_report"),
    path("outbox/<uuid:uid>.json", views.outbox_file, name="outbox_file"),
]
