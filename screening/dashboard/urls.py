from django.urls import path

from screening.dashboard import follow_up, overview, progress, ranking
from screening.dashboard.models import Stage

app_name = "dashboard"
urlpatterns = [
    path("", overview.overview, name="overview"),
    path("methods/", overview.methods, name="methods"),
    path("ranking/", ranking.ranking, name="ranking"),
    path("ranking/campuses/", ranking.ranking, {"by_campus": True}, name="campus_ranking"),
    path("follow-up/", follow_up.follow_up_list, name="follow_ups"),
    path("follow-up/<uuid:uid>/", follow_up.record_step, name="record_step"),
    *(
        path(f"follow-up/{stage}/", follow_up.follow_up_list, {"stage": stage}, name=f"stage_{stage}")
        for stage in Stage.values
    ),
    *(
        path(f"progress/{name}/", progress.progress_list, {"name": name}, name=f"progress_{name}")
        for name in progress.GROUPINGS
    ),
]
