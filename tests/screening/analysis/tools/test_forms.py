import io
import re

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from pypdf import PdfReader

from codes.calculators import CALCULATORS
from screening.analysis.tools import entries
from screening.analysis.tools.catalogue import tool_named
from screening.analysis.tools.presenters import PRESENTERS
from tests.screening.analysis.tools.forms import values_of


def url(name):
    return reverse("tools:tool", args=[name])


@pytest.fixture
def client(client_of, manager):
    return client_of(manager)


def example(client, name):
    return values_of(client.get(url(name) + "?example"))


@pytest.mark.parametrize("name", CALCULATORS)
def test_every_worked_example_fills_its_form_and_is_calculated(client, client_of, manager, name):
    tool = tool_named(name)
    assert url(name) in client.get(reverse("tools:index")).text
    page = client_of(manager, "th").get(url(name) + "?example")
    assert page.context["problems"] == []
    shown = page.context["shown"]
    assert shown["sentence"] and shown["whose_rule"]
    assert shown["plots"] or shown["drawings"] or name in ("risk", "scenario", "budget")
    assert not [row["label"] for row in shown["figures"] if re.fullmatch(r"[a-z_ \d]+", str(row["label"]))]
    sent = page.wsgi_request.POST.copy()
    sent.update(values_of(page))
    assert entries.posted(tool.inputs, sent) == entries.typed(tool.inputs, tool.example(), "th")


@pytest.mark.parametrize("name", CALCULATORS)
def test_an_empty_form_never_crashes(client, name):
    page = client.post(url(name), values_of(client.get(url(name))))
    assert page.context["problems"] or page.context["shown"]["sentence"]


def test_every_error_is_beside_its_field_and_what_was_typed_is_kept(client):
    typed = example(client, "base-shear") | {
        "storeys.2.dead_kn": "<b>x",
        "storeys.3.height_m": "-1",
        "soil": "",
    }
    page = client.post(url("base-shear"), typed)
    wrong = re.findall(r'name="([^"]+)"[^>]*aria-invalid', page.text)
    assert wrong == ["soil", "storeys.2.dead_kn", "storeys.3.height_m"]
    assert "<b>x" not in page.text
    assert values_of(page) | {"csrfmiddlewaretoken": ""} == typed | {"csrfmiddlewaretoken": ""}


def test_rows_are_added_and_removed_and_a_blank_one_is_not_skipped(client):
    typed = example(client, "base-shear") | {"storeys.4.dead_kn": "1234"}
    assert (
        values_of(client.post(url("base-shear"), typed | {":add": "storeys"}))["storeys.5.dead_kn"] == "1234"
    )
    fewer = values_of(client.post(url("base-shear"), typed | {":remove": "storeys.1"}))
    assert fewer["storeys.3.dead_kn"] == "1234"
    assert "storeys.4" not in fewer
    blank = typed | {key: "" for key in typed if key.startswith("storeys.2.")}
    assert client.post(url("base-shear"), blank).context["problems"][0]["path"] == "storeys.2.height_m"


@pytest.mark.parametrize(
    ("text", "periods"),
    [("0.1, 0.5;1", 3), ("0.1,0.5", 2), ("๑ ๒", 2), ("0,5", 0), ("1,000", 0), ("1,,2", 0), ("nan", 0)],
)
def test_a_list_of_numbers_is_never_guessed(client, text, periods):
    shown = client.post(url("spectrum"), {"province": "57", "periods_s": text}).context["shown"]
    assert len(shown["figures"] if shown else ()) == periods


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_an_uploaded_record_stays_in_the_form_and_reaches_the_sheet(client, encoding):
    upload = SimpleUploadedFile("pulse.at2", CALCULATORS["record"].example()["at2"].encode(encoding))
    page = client.post(url("record"), {"at2:upload": upload})
    sheet = client.post(url("record"), values_of(page) | {":do": "sheet"})
    assert "acceleration is 0.296 g" in PdfReader(io.BytesIO(sheet.content)).pages[0].extract_text()


@pytest.mark.parametrize("content", [b"", b"\x00\xff\x89PNG", b"1" * (entries.LARGEST_FILE + 1)], ids=len)
def test_a_bad_file_is_refused_by_its_field(client, content):
    page = client.post(url("record"), {"at2:upload": SimpleUploadedFile("a.at2", content)})
    assert [problem["path"] for problem in page.context["problems"]] == ["at2"]


def test_risk_and_a_budget_are_answered_in_words(client):
    def figures(name, **changes):
        shown = client.post(url(name), example(client, name) | changes).context["shown"]
        return {row["label"]: row["value"] for row in shown["figures"]}

    assert figures("risk")["Chance of collapse in 50 years"] == "1 in 60"
    assert figures("risk", damage_state="severe") == {}
    assert figures("budget")["B: strengthen"] == "1.8 million baht, for a benefit of 0.35"


def test_a_calculator_without_a_presenter_still_shows_its_figures_and_steps(client, monkeypatch):
    monkeypatch.delitem(PRESENTERS, "section")
    page = client.get(url("section") + "?example").text
    assert re.search(r"mn_knm</th><td>6,881", page)
    assert "Gross area" in page


@pytest.mark.parametrize(
    ("name", "changes"),
    [
        ("section", {"axial_kn": "-7800"}),
        ("pier-dcr", {"dc_kn": "90000"}),
        ("storey-response", {"scale": "50"}),
        ("fault-zone", {"design_displacement_m": "3"}),
        ("landslide", {"debris_height_m": "5", "wall.height_m": ""}),
        ("screen", {"soil": "F", "building_type": ""}),
        ("risk", {"soil": "F", "building_type": ""}),
        ("budget", {"budget_baht": "0"}),
        ("ground-motion", {"periods_s": "๐.๒"}),
    ],
)
def test_a_result_at_the_edge_is_still_put_in_words(client, name, changes):
    page = client.post(url(name), example(client, name) | changes)
    assert page.context["problems"] == []
    assert page.context["shown"]["sentence"]
