import pytest
from django.utils.html import strip_tags

from tests.rows import add_rows


def panel(client, query=""):
    html = client.get(f"/map/?{query}").text.split('id="panel"')[1].split('id="tables"')[0]
    return " ".join(strip_tags(html.replace("<", " <")).split())


def test_the_totals_keep_estimates_apart_and_the_first_ten_are_of_known_risk(
    organisation, manager, client_of
):
    add_rows(organisation, 12, name=lambda n: f"Hall {n}.", deaths_50y=lambda n: n / 10, loss_baht_year=500)
    add_rows(organisation, name="Unseen", risk_level="unknown", deaths_50y=40, loss_baht_year=900)
    words = panel(client_of(manager))
    assert "in 50 years 7 + 40 estimated" in words and "6,000 + 900 estimated" in words
    assert words.count("Hall ") == 10 and words.index("Hall 11.") < words.index("Hall 10.")
    assert "Unseen" not in words


def test_nothing_known_is_not_shown_as_zero(organisation, manager, client_of):
    add_rows(organisation, 3, risk_level="unknown", deaths_50y=1, loss_baht_year=100)
    words = panel(client_of(manager))
    assert "High risk ? Risk unknown: 3" in words and "in 50 years ? + 3 estimated" in words


def test_an_empty_organisation_is_told_what_to_do_first(admin, client_of):
    words = panel(client_of(admin))
    assert "Import a list" in words and "sample province" in words


def test_a_chosen_building_with_no_position_says_so(organisation, manager, client_of):
    add_rows(organisation, latitude=None, longitude=None)
    uid = client_of(manager).get("/map/").context["first"][0].building.uid
    assert "no position to draw." in panel(client_of(manager), f"building={uid}")


@pytest.mark.parametrize("uid", ["nonsense", "00000000-0000-0000-0000-000000000000"])
def test_an_unknown_building_is_not_found(manager, client_of, uid):
    assert client_of(manager).get("/map/", {"building": uid}).status_code == 404
