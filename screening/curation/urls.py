from django.urls import path

from screening.curation import views

app_name = "curation"
urlpatterns = [
    path("", views.removed, name="removed"),
    path("merge/", views.merge, name="merge"),
    path("<uuid:uid>/unmerge/", views.unmerge, name="unmerge"),
    path("<uuid:uid>/delete/", views.delete, name="delete"),
    path("<uuid:uid>/restore/", views.restore, name="restore"),
    path("<uuid:uid>/overrule/", views.overrule, name="overrule"),
    path("<uuid:uid>/overrule/withdraw/", views.withdraw, name="withdraw"),
]
