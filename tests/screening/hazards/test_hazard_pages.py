import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from screening.accounts.models import Role
from screening.bridges.saving import as_stated, read_bridge, store_bridges
from screening.core.jobs.control import cancel
from screening.core.models import Job
from screening.hazards.exposure import exposure_of
from screening.hazards.models import HazardLayer
from tests.cast import make_building, make_user
from tests.geodata import GEM, SLOPE, TRACE, ZONE, finish_jobs, geojson, load_layer
from tests.screening.bridges.made import make_bridge

LIST = "/hazards/"


def upload(client, *features, kind="faults"):
    return client.post(LIST, {"kind": kind, "file": SimpleUploadedFile("north.geojson", geojson(*features))})


def test_attributes_are_mapped_in_a_preview_and_a_draft_counts_for_nothing(admin, building, client_of):
    client, earlier = client_of(admin), load_layer(admin, "zones", (ZONE, SLOPE))
    url = upload(client, (ZONE, {"T": "<b>Doi\0</b>", "W": "45.5", "H": "deep"}), kind="zones").url
    chosen = {"name": "North", "column_name": "T", "column_force_kpa": "W", "column_debris_height_m": "H"}
    page = client.post(url, chosen).text
    assert "<td>&lt;b&gt;Doi&lt;/b&gt;</td><td>45.5</td>" in page
    assert "“deep”" in page
    assert exposure_of(building).zone == SLOPE
    assert client.post(url, chosen | {"column_name": "other", "load": ""}).status_code == 400
    client.post(url, chosen | {"replaces": earlier.uid, "load": ""})
    assert exposure_of(building).zone == {"name": "<b>Doi</b>", "force_kpa": 45.5}
    assert "&lt;b&gt;Doi" in client.get(building.get_absolute_url()).text
    client.post(url + "remove/")
    assert not HazardLayer.objects.exists()


def test_a_refused_file_names_the_feature_and_stores_nothing(admin, client_of):
    response = upload(client_of(admin), (TRACE, GEM), (ZONE, {"name": "<i>Lake"}))
    assert response.status_code == 400
    assert "Feature 2 (&lt;i&gt;Lake): A fault trace must be a line." in response.text
    assert not HazardLayer.objects.exists()


def test_layers_belong_to_the_organisations_admins(admin, engineer, outsider, client_of):
    ours, theirs = load_layer(admin, "faults", (TRACE, GEM)), load_layer(outsider, "faults", (TRACE, {}))
    url = ours.get_absolute_url()
    for each in (LIST, url, url + "remove/", LIST + "measure/"):
        assert client_of(engineer).post(each).status_code == 403
    stranger = client_of(outsider)
    assert stranger.get(url).status_code == stranger.post(url + "remove/").status_code == 404
    assert url not in stranger.get(LIST).text
    replacing = {"name": "x", "load": "", "replaces": ours.uid}
    assert stranger.post(upload(stranger, (TRACE, {})).url, replacing).status_code == 400
    drawn = "/map/layers/faults/?bbox=99,19,101,21&zoom=9"
    for user, title in [(engineer, "Test fault"), (outsider, f"{theirs.name} #1")]:
        assert [each["properties"]["title"] for each in client_of(user).get(drawn).json()["features"]] == [
            title
        ]


@pytest.mark.parametrize("query", ["fault_within=500", "landslide_zone=inside"])
def test_list_map_dashboard_and_export_share_the_filter(admin, organisation, client_of, query):
    make_building(organisation, name="Near hall")
    make_building(organisation, name="Far hall", longitude=99.7)
    client = client_of(admin)
    assert "has loaded no layer" in client.get(f"/buildings/?{query}").text
    load_layer(admin, "faults", (TRACE, GEM))
    load_layer(admin, "zones", (ZONE, SLOPE))
    assert "measuring has not finished" in client.get(f"/buildings/?{query}").text
    finish_jobs()
    exported = client.post(reverse("exports:list", args=["csv"]), {"query": query}).getvalue().decode()
    for text in (
        exported,
        *(client.get(f"{reverse(to)}?{query}").text for to in ("buildings:list", "dashboard:ranking")),
    ):
        assert "Near hall" in text
        assert "Far hall" not in text
        assert "measuring has not finished" not in text
    page = client.get(f"/map/?{query}&layer_faults=on&layer_landslides=on")
    assert page.context["filters"].figures().totals().buildings == 1
    assert "Within 500 m</a></th><td>1</td>" in page.text
    assert "Inside a zone</a></th><td>1</td>" in page.text


def test_a_cancelled_job_can_be_made_up_for(admin, building, client_of):
    client = client_of(admin)
    load_layer(admin, "faults", (TRACE, GEM))
    cancel(Job.objects.get())
    assert "are not measured: 1" in client.get(LIST).text
    client.post(LIST + "measure/")
    finish_jobs()
    assert "are not measured" not in client.get(LIST).text


def test_a_page_says_why_something_is_unknown(admin, organisation, client_of):
    load_layer(admin, "faults", (TRACE, GEM))
    page = (
        client_of(admin)
        .get(make_building(organisation, latitude=None, longitude=None).get_absolute_url())
        .text
    )
    assert "Unknown: no position is recorded" in page
    assert "Unknown: no layer is loaded" in page


def test_a_national_reader_gets_the_distance_but_not_our_layers(admin, building, outsider, client_of):
    load_layer(admin, "faults", (TRACE, GEM))
    finish_jobs()
    reader = make_user(outsider.organisation, Role.NATIONAL)
    page = client_of(reader).get(building.get_absolute_url()).text
    assert "314 m" in page
    assert "Test fault" not in page


def test_bridges_are_measured_filtered_and_offered_their_checks(admin, organisation, client_of):
    client = client_of(admin)

    def listed(query):
        return sorted(
            each.reference for each in client.get(f"{reverse('bridges:list')}?{query}").context["page"]
        )

    near = make_bridge(organisation, reference="near", latitude=19.912, longitude=99.826)
    make_bridge(organisation, reference="nowhere", latitude=None, longitude=None)
    load_layer(admin, "faults", (TRACE, GEM))
    load_layer(admin, "zones", (ZONE, SLOPE))
    finish_jobs()
    make_bridge(organisation, reference="new", longitude=99.83)
    assert listed("fault_within=500") == ["near", "new"]
    assert listed("landslide_zone=inside") == ["near"]
    assert listed("landslide_zone=unknown") == ["nowhere"]
    page = client.get(near.get_absolute_url()).text
    assert "314 m · Test fault" in page
    for check in ("fault-zone", "landslide"):
        assert (link := f"{reverse('tools:tool', args=[check])}?bridge={near.uid}") in page
        assert client.get(link).status_code == 200
    store_bridges(organisation, [read_bridge(as_stated(near) | {"longitude": 99.7})])
    assert listed("fault_within=500") == ["new"]
