from django.urls import reverse

from screening.buildings.models import Result
from tests.cast import make_building


def test_changes_move_the_scores_and_save_nothing(organisation, manager, outsider, client_of):
    building = make_building(organisation, upper_floor_area_m2=600, column_area_m2=2.7)
    client, url = client_of(manager), reverse("whatif:building", args=[building.uid])
    assert url in client.get(building.get_absolute_url()).text
    assert client_of(outsider).get(url).status_code == 404

    page = client.get(url, {"short_columns": "on"})
    assert "screening, not design" in page.text
    assert "not the official DPT table" in page.text
    assert {row["method"].name for row in page.context["methods"] if row["moved"]} >= {"fema", "dpt", "ncree"}
    for wall in page.context["walls"]:
        rows = client.get(f"{url}?{wall['query']}").context["methods"]
        levels = {row["method"].name: row["after"].get("level") for row in rows}
        assert levels["ncree"] == levels["tohoku"] == "low"
    for bad in ("-1", "nan", "many", "1e9", "1e308"):
        assert list(client.get(url, {"concrete_x": bad}).context["form"].errors) == ["concrete_x"]
    assert Result.objects.count() == 1


def test_an_unmeasured_building_is_told_what_to_measure(building, manager, client_of):
    page = client_of(manager).get(reverse("whatif:building", args=[building.uid]))
    assert "the survey needs: Floor area above the ground storey; Column area" in page.text
