import json

import pytest
import shapely
from django.core.files.uploadedfile import SimpleUploadedFile

from screening.buildings.models import Outline
from screening.buildings.outlines import outlines_for, province_outlines
from screening.portfolio.maps.matching import Unmatched, place_of

DISC = shapely.Point(99.8, 19.9).buffer(0.2, quad_segs=2000)
BOW_TIE = shapely.Polygon([(99.6, 19.4), (99.8, 19.6), (99.8, 19.4), (99.6, 19.6)])


def layer(*features):
    listed = [
        {"type": "Feature", "properties": properties, "geometry": shape and shapely.geometry.mapping(shape)}
        for properties, shape in features
    ]
    return json.dumps({"type": "FeatureCollection", "features": listed}, ensure_ascii=False)


def load(client, level, text, encoding="utf-8"):
    file = SimpleUploadedFile("borders.geojson", text.encode(encoding))
    return client.post("/map/outlines/", {"level": level, "file": file, "credit": "Survey office"})


@pytest.mark.parametrize(
    ("level", "properties", "code"),
    [
        ("province", {"OBJECTID": 50, "ADM1_PCODE": "TH57", "ADM0_EN": "Thailand"}, "57"),
        ("province", {"id": 10, "name": "จ.เชียงราย"}, "57"),
        ("province", {"shapeISO": "TH-57", "shapeName": "Chiang Rai Province"}, "57"),
        ("district", {"ADM2_PCODE": "TH5705", "ADM2_EN": "Phan", "ADM1_EN": "Chiang Rai"}, "5705"),
        ("district", {"PROV_CODE": 57, "AMP_CODE": "10"}, "5710"),
        ("district", {"NAME_1": "Nan", "NAME_2": "Chaloem Phra Kiat"}, "5515"),
        ("district", {"จังหวัด": "เชียงราย", "อำเภอ": "เมือง"}, "5701"),
    ],
)
def test_places_are_matched_by_code_or_name(level, properties, code):
    assert place_of(properties, level) == code


@pytest.mark.parametrize(
    ("level", "properties"),
    [
        ("province", {"id": 57}),
        ("province", {"code": "50", "name": "Chiang Rai"}),
        ("district", {"name": "Chaloem Phra Kiat"}),
        ("district", {"code": 5701, "name": "Phan"}),
    ],
)
def test_nothing_is_guessed(level, properties):
    with pytest.raises(Unmatched):
        place_of(properties, level)


@pytest.mark.both_databases
def test_good_features_load_and_each_bad_one_is_named(admin, officer, outsider, client_of):
    client, ours = client_of(admin), admin.organisation_id
    text = layer(
        ({"name": "เมืองเชียงราย"}, DISC),
        ({"name": "พาน"}, BOW_TIE),
        ({"name": "<b>Atlantis</b>"}, BOW_TIE),
        ({"code": 5702}, None),
        ({"code": 5703}, shapely.Point(99.8, 19.9)),
        ({"code": 5704}, shapely.box(19.5, 99.5, 19.6, 99.6)),
        ({"code": 5706}, shapely.box(580_000, 2_200_000, 590_000, 2_210_000)),
        ({"code": 9001}, BOW_TIE),
    )
    response = load(client, "district", text, "utf-8-sig")
    reasons = [
        "No property",
        "missing or broken",
        "not a polygon",
        "latitude first",
        "not degrees",
        "far from",
    ]
    assert all(part in why for part, (_, why) in zip(reasons, response.context["problems"], strict=True))
    assert "Feature 3 (&lt;b&gt;Atlantis" in response.text
    stored = outlines_for(ours, "district")
    assert stored.keys() == {"5701", "5705"}
    (ring,) = stored["5701"]
    assert len(ring) < 300
    assert shapely.Polygon(ring).area == pytest.approx(DISC.area, rel=0.01)

    assert load(client, "district", text[:-30]).status_code == 400
    assert load(client, "district", "code,name").status_code == 400
    assert load(client_of(officer), "district", text).status_code == 403
    assert client_of(officer).post("/map/outlines/district/remove/").status_code == 403
    client_of(outsider).post("/map/outlines/district/remove/")
    drawn = [client_of(user).get("/map/shapes/57/").json()["features"] for user in (officer, outsider)]
    assert list(map(len, drawn)) == [18, 18]
    assert [ours == built_in for ours, built_in in zip(*drawn, strict=True)].count(False) == 2
    assert client.get("/map/shapes/57/").json()["credits"] == [
        "Royal Thai Survey Department, OCHA (CC BY 3.0 IGO)",
        "Survey office",
    ]
    client.post("/map/outlines/district/remove/")
    assert not Outline.objects.exists()


def test_a_loaded_province_replaces_only_its_own_outline(admin, client_of):
    for shape in (BOW_TIE, DISC):
        load(client_of(admin), "province", layer(({"PROV_NAMT": "เชียงราย"}, shape)), "cp874")
    outlines = outlines_for(admin.organisation_id, "province")
    assert [code for code, rings in province_outlines().items() if outlines[code] != rings] == ["57"]
    assert len(outlines["57"]) == 1
