import io
from itertools import permutations

import pytest
from django.core.management import call_command

from codes.errors import Refused
from screening.bridges.models import Bridge, Pier
from screening.bridges.saving import as_stated, save_bridge
from screening.exchange.imports.importing import MATCHED, run_import
from screening.exchange.imports.lock import Runner
from screening.exchange.imports.undoing import undo_import
from screening.exchange.models import Import
from tests.screening.exchange.bridge_files.lists import (
    add,
    as_csv,
    assess_all,
    import_bytes,
    pier,
    row,
    stored,
)
from tests.screening.exchange.imports import pages
from tests.workers import run_here

pytestmark = pytest.mark.both_databases


@pytest.fixture
def load(tmp_path, organisation):
    return lambda *rows: import_bytes(tmp_path, organisation, as_csv(*rows)).import_


def undone(import_):
    said = undo_import(import_)
    return said["removed"], said["restored"], said["spared"]


def rename(reference):
    bridge = Bridge.objects.get(reference=reference)
    save_bridge(bridge.organisation, as_stated(bridge) | {"name": "By hand"}, bridge)


def test_an_engineer_previews_imports_and_undoes(client_of, engineer, organisation):
    add(organisation)
    before, client = stored(organisation), client_of(engineer)
    content = as_csv(row(fc_mpa=30), row(pier="P2"), row(reference="B2", latitude=13.75, longitude=100.5))
    preview = pages.upload(client, content, at="/bridge-files/")
    assert pages.previewed(preview) == (1, 1, 0, 0)
    assert "P1 Concrete strength f'c: 24 MPa → 30 MPa" in pages.text(preview)
    assert "Accepted, but check (1) Row 4 B2" in pages.text(preview)
    import_ = pages.finish(client, preview)
    client.post(import_.urls["undo"])
    run_here(Import.objects.get().job)
    assert "1 removed, 1 restored" in client.get(import_.get_absolute_url()).text
    assert stored(organisation) == before


def test_what_someone_changed_since_is_spared(load, organisation):
    add(organisation)
    wrong = load(row(fc_mpa=30), row(reference="B2"), row(reference="B3"))
    rename("B1")
    rename("B2")
    call_command("undo_import", str(wrong.uid), stdout=(out := io.StringIO()))
    assert "1 removed, 0 restored, 2 kept" in out.getvalue()
    assert [each["name"] for each in stored(organisation)] == ["By hand"] * 2


@pytest.mark.parametrize("order", list(permutations(range(3))))
def test_in_any_order_the_newest_list_that_stands_is_shown(load, organisation, order):
    add(organisation, pier(fc_mpa=20))
    said = dict(enumerate((25, 30, 30)))
    imports = [load(row(fc_mpa=n), row(reference="B2", fc_mpa=n)) for n in said.values()]
    for place in order:
        undo_import(imports[place])
        del said[place]
        expected = list(said.values())[-1:] * 2 or [20]
        assert [each["piers"][0]["section"]["fc_mpa"] for each in stored(organisation)] == expected


def test_undoing_puts_holds_back_as_they_were(load, officer):
    sound = row(ss=0.1, s1=0.05, dc_kn=1000)
    load(sound)
    typo, mended = (load(sound | {"pier": "P2", "bars": bars}) for bars in ("many", 32))
    assess_all(officer)
    assert Bridge.objects.get().adequate
    assert undone(mended) == (0, 1, 0)
    assert Bridge.objects.values_list("adequate", "left_out").get() == (None, ["P2"])
    assert undone(typo) == (0, 1, 0)
    assert Bridge.objects.get().adequate


def test_an_edit_made_during_the_import_is_not_overwritten(organisation, tmp_path):
    add(organisation)
    (path := tmp_path / "piers.csv").write_bytes(as_csv(row(reference="B2"), row(fc_mpa=30)))
    import_ = Import.objects.create(organisation=organisation, kind="bridges", name=path.name)
    with pytest.raises(Refused, match="meanwhile"):
        run_import(import_, path, Runner(lambda part: part == MATCHED and rename("B1")))
    assert [each["name"] for each in stored(organisation)] == ["By hand"]


@pytest.mark.parametrize("blank", ["", "-"])
def test_a_blank_or_absent_pier_cell_resets_nothing(load, organisation, blank):
    load(row(dw_kn=900, top_longitudinal="fixed", tie_legs=4))
    blanks = dict.fromkeys(("dw_kn", "top_longitudinal", "height_m"), blank)
    assert load({"reference": "B1", "pier": "P1", "fc_mpa": 30} | blanks).updated == 1
    got = Pier.objects.get().inputs
    assert (got["dw_kn"], got["top_longitudinal"], got["height_m"]) == (900, "fixed", 8.5)
    assert (got["section"]["tie_legs"], got["section"]["fc_mpa"]) == (4, 30)


def test_an_update_can_change_the_shape_and_the_way_the_live_load_is_given(load):
    load(row())
    box = {"width_mm": 1500, "depth_mm": 1500, "bars_per_width_face": 8, "bars_per_depth_face": 8}
    load({"reference": "B1", "pier": "P1", "shape": "rectangular", "spans_m": "20;20", "lanes": 2} | box)
    got = Pier.objects.get().inputs
    assert (got["lanes"], got.get("ll_kn"), got["section"].get("diameter_mm")) == (2, None, None)
