"""The page addresses that release 0.1.0 printed in its manual, or stored with its jobs, still open."""

import pytest
from django.urls import resolve

from screening.accounts.models import User
from screening.core.models import Job
from tests.evidence import kept
from tests.evidence.builder import signed_in

pytestmark = pytest.mark.sqlite_only

IN_THE_MANUAL = {
    "/api/v1/docs/": "API",
    "/api/v1/tokens/": "API tokens",
    "/assignments/outbox/": "outbox",
    "/assignments/queue/": "Survey queue",
    "/field/guide/": "guide",
    "/field/work/": "My work",
    "/map/": "Overview",
    "/map/outlines/": "outlines",
    "/motions/": "Ground motions",
    "/motions/fit/": "Fit curves",
}
ANY_ID = "00000000-0000-4000-8000-000000000001"
# What that release's jobs could store as their link, where the kept archive has no such job.
IN_JOBS = {
    f"/bridges/{ANY_ID}/": "bridges:detail",
    f"/bridges/piers/{ANY_ID}/": "bridges:pier",
    f"/bridge-files/{ANY_ID}/": "bridge_files:detail",
    f"/reports/issued/{ANY_ID}.pdf": "reports:issued",
    "/buildings/": "buildings:list",
    "/fragility/": "fragility:list",
    "/tables/": "tables:index",
}


def test_addresses_in_the_manual_and_in_stored_jobs_open(transactional_db, settings, tmp_path):
    kept.restore(kept.RELEASE_ARCHIVE, settings, tmp_path)
    client = signed_in(User.objects.get(username="admin"))
    for path, words in IN_THE_MANUAL.items():
        reply = client.get(path)
        assert reply.status_code == 200, path
        assert words.lower() in reply.text.partition("<title>")[2].partition("</title>")[0].lower(), path
    links = set(Job.objects.exclude(link="").values_list("link", flat=True))
    assert {link.split("/")[1] for link in links} >= {"imports", "hazards", "validation", "bridges"}
    assert {link: code for link in links if (code := client.get(link, follow=True).status_code) != 200} == {}


def test_other_links_of_jobs_lead_to_the_same_pages():
    assert {path: resolve(path).view_name for path in IN_JOBS} == IN_JOBS
