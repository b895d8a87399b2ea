import json
from urllib.parse import unquote

from django.contrib.sessions.models import Session

from screening.accounts.sessions import COOKIE
from tests.cast import PASSWORD


def sign_in(client, user):
    return client.post("/accounts/sign-in/", {"username": user.username, "password": PASSWORD})


def remembered(client):
    return json.loads(unquote(client.cookies[COOKIE].value))


def test_surveyors_start_at_their_work_and_others_at_the_buildings(client, surveyor, officer):
    assert sign_in(client, surveyor).url == client.get("/").url == "/field/work/"
    assert sign_in(client, officer).url == client.get("/").url == "/review/"


def test_the_identity_outlasts_the_login_but_opens_nothing(client, surveyor):
    surveyor.name = 'ผู้สำรวจ "1"; x=y'
    surveyor.save()
    sign_in(client, surveyor)
    Session.objects.all().delete()
    assert client.get("/buildings/").url.startswith("/accounts/sign-in/")
    assert (remembered(client)["uid"], remembered(client)["name"]) == (str(surveyor.uid), surveyor.name)


def test_another_sign_in_replaces_it_and_signing_out_clears_it(client, surveyor, officer):
    sign_in(client, surveyor)
    sign_in(client, officer)
    assert remembered(client)["uid"] == str(officer.uid)
    Session.objects.all().delete()
    client.post("/accounts/sign-out/")
    assert client.cookies[COOKIE].value == ""
