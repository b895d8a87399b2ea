from codes.facts import FACTS
from codes.thailand.places import DISTRICTS


def test_the_url_decides_the_language(client_of, surveyor):
    description = client_of(surveyor, "en").get("/field/description/th.json").json()
    assert [fact["key"] for fact in description["facts"]] == list(FACTS)
    provinces = {province["value"]: province for province in description["provinces"]}
    assert len(provinces) == 77
    assert {"value": "5701", "label": "เมืองเชียงราย"} in provinces["57"]["districts"]
    assert description["photo_tags"][0] == {"value": "front", "label": "ด้านหน้า"}


def test_an_unchanged_description_is_not_sent_again(client_of, surveyor):
    client = client_of(surveyor)
    tag = client.get("/field/description/en.json")["ETag"]
    assert client.get("/field/description/en.json", headers={"if-none-match": tag}).status_code == 304


def test_the_description_is_the_same_for_everyone(client_of, surveyor, officer):
    """A shared phone keeps one copy for all who use it."""
    first, second = (client_of(user).get("/field/description/en.json").json() for user in (surveyor, officer))
    assert first == second
    assert sum(len(province["districts"]) for province in first["provinces"]) == len(DISTRICTS)
