from django.urls import path

from screening.whatif import views

app_name = "whatif"
urlpatterns = [path("<uuid:uid>/", views.what_if, name="building")]
