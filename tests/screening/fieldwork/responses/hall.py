"""An officer's response and the people who join it, through the pages that they use."""

from django.test import Client

from screening.buildings.models import Response
from screening.fieldwork.models import Volunteer
from tests.cast import PASSWORD

EARTHQUAKE = {"name": "Drill", "struck_at": "2025-03-28T13:20", "authority": "Test municipality"}
PHONE = "0800000001"


def stranger(address="127.0.0.1"):
    return Client(headers={"accept-language": "en"}, REMOTE_ADDR=address)


class Hall:
    def __init__(self, officer, **earthquake):
        self.office = stranger()
        self.office.force_login(officer)
        assert self.office.post("/responses/new/", EARTHQUAKE | earthquake).status_code == 302
        self.response = Response.objects.latest("pk")
        self.url = f"/responses/{self.response.uid}/"
        self.code = self.make_code()

    def post(self, path, **data):
        return self.office.post(self.url + path, data, follow=True)

    def make_code(self, hours=4):
        return self.post("code/make/", hours=hours).context["url"].removeprefix("http://testserver")

    def join(self, browser=None, **said):
        details = {"name": "Volunteer 1", "phone": PHONE, "licence": "สย.1", "password": PASSWORD}
        return (browser or stranger()).post(self.code, details | said)

    def volunteer(self, *decisions, **said):
        """Gives their row, with their `browser`."""
        reply = self.join(**said)
        assert reply.status_code == 302, reply.context["form"].errors
        volunteer = Volunteer.objects.latest("pk")
        for decision in decisions:
            self.post("volunteers/decide/", **{decision: volunteer.uid})
        volunteer.refresh_from_db()
        volunteer.browser = reply.client
        return volunteer


def sign_in(phone=PHONE, password=PASSWORD, address="127.0.0.1", **more):
    return stranger(address).post("/accounts/sign-in/", {"username": phone, "password": password, **more})


def signed_in_as(reply):
    key = reply.client.session.get("_auth_user_id")
    return key and int(key)
