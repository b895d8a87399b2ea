from django.contrib.auth.decorators import login_not_required
from django.urls import path, re_path
from django.views.i18n import set_language

from screening.common.views import home, script_translations

app_name = "common"
urlpatterns = [
    path("", home, name="home"),
    path("language/", login_not_required(set_language), name="set_language"),
    re_path(r"^translations/(?P<language>th|en)\.js$", script_translations, name="script_translations"),
]
