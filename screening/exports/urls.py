from django.urls import path

from screening.exports import views

app_name = "exports"
urlpatterns = [
    path("buildings/<slug:format>/", views.export_list, name="list"),
    path("template.<slug:format>", views.blank_template, name="template"),
    path("xlsform.xlsx", views.xlsform, name="xlsform"),
]
