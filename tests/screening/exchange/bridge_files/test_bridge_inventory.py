"""The map's layer, the ranking, the comparison and the area report's section."""

from statistics import median

import pytest
from django.http import QueryDict
from django.template import Context, Template
from django.utils import translation

from screening.bridges.inventory.comparison import compare
from screening.bridges.inventory.standing import dcr_text
from screening.bridges.models import Bridge, Pier
from screening.bridges.saving import save_bridge
from screening.buildings.filters import BuildingFilter
from screening.portfolio.maps.layers.bridges import key_of
from tests.screening.exchange.bridge_files.lists import add, assess_all, facts, pier

BANGKOK = {"province": "10", "district": "1001", "latitude": 13.75, "longitude": 100.5, "year_built": 2020}
LIGHT = {"dc_kn": 600, "ll_kn": 100}


@pytest.fixture
def bridges(organisation, engineer):
    add(organisation, pier(), pier("P2", **LIGHT), pier("P3", bars=8), reference="weak", name="<i>Weak</i>")
    add(organisation, pier(**LIGHT), reference="sound", name="", **BANGKOK)
    add(organisation, pier(height_m=2, tie_spacing_mm=400, **LIGHT), reference="brittle", name="", **BANGKOK)
    add(organisation, reference="sample", name="", invented=True, latitude=18.0)
    part, stale = (add(organisation, pier(**LIGHT), reference=name, **BANGKOK) for name in ("part", "stale"))
    assess_all(engineer)
    save_bridge(organisation, facts(pier(**LIGHT), pier("P2"), reference="part", **BANGKOK), part)
    save_bridge(organisation, facts(reference="stale", **BANGKOK), stale)
    return {each.reference: each for each in Bridge.objects.all()}


def section(user, query):
    filters = BuildingFilter(QueryDict(query), user)
    template = Template("{% load portfolio %}{% bridges_section filters user %}")
    with translation.override("en"):
        return template.render(Context({"filters": filters, "user": user})).strip()


def test_the_layer_never_draws_an_unknown_bridge_as_adequate(bridges, client_of, manager, outsider):
    keys = {name: key_of(bridges[name]).name for name in ("weak", "sound", "brittle", "part", "stale")}
    assert keys == {
        "weak": "far_short",
        "sound": "adequate",
        "brittle": "brittle",
        "part": "unknown",
        "stale": "unknown",
    }
    address = "/map/layers/bridges/?layer_bridges=on&bbox=99,17.5,101,18.5&zoom=10"
    assert "Invented sample" in client_of(manager).get(address).text
    assert client_of(manager).get(f"{address}&province=10").json()["features"] == []
    assert client_of(outsider).get(address).json()["features"] == []


def test_the_ranking(bridges, client_of, manager, outsider):
    page = client_of(manager).get("/bridges/ranking/")
    lines = page.context["lines"]
    dcrs = [line["bridge"].worst_dcr for line in lines]
    assert (len(dcrs), dcrs) == (5, sorted(dcrs, reverse=True))
    assert (lines[0]["bridge"], lines[0]["pier"].name) == (bridges["weak"], "P3")
    assert next(line for line in lines if line["bridge"] == bridges["brittle"])["brittle"] == ["P1"]
    for text in ("no rank: 1", "At least", "&lt;i&gt;Weak", "Invented sample"):
        assert text in page.text
    for address in ("/bridges/ranking/", "/bridges/comparison/"):
        assert "no bridges to show" in client_of(outsider).get(address).text
        assert client_of(manager).get(f"{address}?province=0").status_code == 400


def test_the_comparison_counts_current_results_of_real_bridges(bridges):
    found = compare(Bridge.objects.all())
    (_, _, bangkok), (_, period, north) = found.rows
    dcrs = [each.result.dcr for each in Pier.objects.filter(bridge=bridges["weak"])]
    assert (period.en, north.bridges, north.median) == ("To 1998", 1, dcr_text(median(dcrs)))
    assert (bangkok.bridges, len(bangkok.dcrs), bangkok.pending, bangkok.short, bangkok.brittle) == (
        4,
        3,
        2,
        1,
        1,
    )
    assert (found.samples_left_out, found.is_invented) == (1, False)
    curve = found.charts[0].series[1]
    at_one = min(range(len(curve.x)), key=lambda at: abs(curve.x[at] - 1))
    assert curve.y[at_one] == pytest.approx(100 * sum(dcr > 1 for dcr in dcrs) / 3)
    assert compare(Bridge.objects.filter(invented=True)).is_invented


def test_the_area_report_has_the_bridges_of_its_place(bridges, manager, outsider):
    north = section(manager, "province=57&use=school")
    assert "&lt;i&gt;Weak" in north
    assert "Bangkok" not in north
    assert section(manager, "district=5702") == section(outsider, "province=57") == ""


def test_a_ratio_over_one_never_reads_as_one():
    assert [dcr_text(each) for each in (0.999, 1.001, 2.344)] == ["1.00", "1.01", "2.34"]
