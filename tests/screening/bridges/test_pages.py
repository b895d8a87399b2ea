import io

import pytest
from django.core.files.storage import default_storage
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from pypdf import PdfReader

from screening.accounts.models import Role
from screening.bridges.models import Bridge, BridgePhoto, Pier, PierResult
from screening.bridges.photos import add_photo
from screening.bridges.saving import as_stated, delete_bridges, save_bridge
from screening.bridges.templatetags.bridges import dcr
from screening.buildings.models import IssuedReport
from screening.core.backups.restoring import restore
from screening.core.backups.saving import back_up
from tests.cast import jpeg, make_user
from tests.screening.bridges.made import STRONG, WEAK, assess_all, make_bridge, typed


def url(name, row=None):
    return reverse(f"bridges:{name}", args=[row.uid] if row else [])


@pytest.fixture
def bridge(organisation):
    return make_bridge(organisation, [WEAK, STRONG])


def test_the_form_reads_thai_digits_and_leaves_out_the_other_shape(engineer, client_of):
    posted = typed(year_built="๒๕๓๓", pier_diameter_mm="1,500", pier_width_mm="junk")
    assert client_of(engineer).post(url("add"), posted).url == Bridge.objects.get().get_absolute_url()
    assert Bridge.objects.get().year_built == 1990
    assert Pier.objects.get().inputs["section"] == WEAK["section"] | {"tie_legs": 2}


@pytest.mark.parametrize(
    ("field", "text"),
    [
        ("pier_bars", "300"),
        ("pier_bar_centre_cover_mm", "499"),
        ("pier_diameter_mm", "1.5"),
        ("pier_height_m", "tall"),
        ("pier_height_m", "8 ksc"),
        ("pier_spans_m", "20, x"),
        ("pier_columns", "3"),
        ("year_built", "old"),
        ("ss", "1e999"),
        ("route", "a\0b"),
    ],
)
def test_a_refused_form_names_the_field_and_keeps_what_was_typed(engineer, client_of, field, text):
    response = client_of(engineer).post(url("add"), typed(**{"pier_diameter_mm": 1000, field: text}))
    assert [each.html_name for each in response.context["wrong"]] == [field.replace("pier_", "pier-")]
    assert f'value="{text}"' in response.text
    assert 'value="Kok crossing"' in response.text
    assert not Bridge.objects.exists()


def test_saving_the_forms_untouched_keeps_the_results(bridge, engineer, client_of):
    assess_all(engineer)
    before, client = as_stated(Bridge.objects.get()), client_of(engineer, "th")
    for address, name in (
        (url("edit", bridge), "form"),
        (url("edit_pier", bridge.piers.first()), "pier_form"),
    ):
        context = client.get(address).context
        posted = {field.html_name: field.value() for field in context[name]} | {"version": context["version"]}
        assert client.post(address, posted).status_code == 302
    assert as_stated(Bridge.objects.get()) == before
    assert Bridge.objects.get().pending_count == 0


def test_an_edit_of_an_older_version_is_stored_only_after_a_warning(bridge, engineer, client_of):
    client = client_of(engineer)
    save_bridge(bridge.organisation, as_stated(bridge) | {"route": "118"}, bridge)
    mistyped = client.post(url("edit", bridge), typed(version=1, year_built="old"))
    warned = client.post(url("edit", bridge), typed(version=mistyped.context["version"]))
    assert "Someone else has changed" in warned.text
    assert Bridge.objects.get().route == "118"
    client.post(url("edit", bridge), typed(version=warned.context["version"]))
    assert Bridge.objects.get().route == "1"


def test_piers_are_added_and_deleted_but_never_the_last(bridge, engineer, client_of):
    client = client_of(engineer)
    assert "Another pier" in client.post(url("add_pier", bridge), typed(version=1)).text
    client.post(url("add_pier", bridge), typed(version=1, pier_name="P3"))
    for pier in list(Pier.objects.all()):
        assert "cannot be undone" in client.get(url("delete_pier", pier)).text
        client.post(url("delete_pier", pier))
    assert Pier.objects.get().name == "P3"


def test_who_may_read_and_change(bridge, officer, manager, outsider, client_of):
    pier, photo = bridge.piers.first(), add_photo(bridge, io.BytesIO(jpeg()))
    national = client_of(make_user(outsider.organisation, Role.NATIONAL))
    reader, stranger = client_of(manager), client_of(outsider)
    for address in (url("detail", bridge), url("pier", pier), url("photo", photo), url("thumbnail", photo)):
        assert [each.get(address).status_code for each in (reader, national, stranger)] == [200, 200, 404]
    assert stranger.get(url("pier_pdf", pier)).status_code == 404
    assert "Kok" not in stranger.get(url("list")).text
    changes = [url(name, bridge) for name in ("edit", "delete", "assess", "add_pier", "add_photos")]
    changes += [url(name, pier) for name in ("edit_pier", "delete_pier", "assess_pier")]
    for address in (*changes, url("delete_photo", photo)):
        assert [each.post(address).status_code for each in (reader, national, stranger)] == [403, 403, 404]
    for name in ("add", "assess_list", "add_samples", "delete_samples"):
        assert reader.post(url(name)).status_code == 403
    assert client_of(officer).post(url("assess", bridge)).url.startswith("/jobs/")


def test_the_list_filters_and_refuses_a_bad_filter(bridge, engineer, client_of):
    assess_all(engineer)
    other, client = make_bridge(bridge.organisation, reference="B-2", name="Ping"), client_of(engineer)
    for query, found in (
        ("status=short", [bridge]),
        ("status=pending", [other]),
        ("q=PING เชียงราย", [other]),
    ):
        assert list(client.get(f"{url('list')}?{query}").context["page"]) == found
    assert client.get(url("list"), {"status": "safe"}).status_code == 400
    assert client.post(url("assess_list"), {"query": "status=safe"}).url == url("list")


def test_deleting_samples_spares_real_bridges_and_other_organisations(bridge, engineer, outsider, client_of):
    for user in (engineer, outsider):
        client_of(user).post(url("add_samples"))
    client_of(engineer).post(url("delete_samples"))
    assert (list(Bridge.objects.visible_to(engineer)), Bridge.objects.count()) == ([bridge], 13)


def test_a_stale_pier_shows_no_verdict_and_prints_nothing(organisation, engineer, client_of):
    bridge = make_bridge(organisation, [STRONG])
    pier, client = bridge.piers.get(), client_of(engineer)
    assess_all(engineer)
    assert "The pier is adequate" in client.get(url("pier", pier)).text
    PierResult.objects.update(dcr_shear=0.01)
    assert "The method has changed" in client.get(url("pier", pier)).text
    save_bridge(organisation, as_stated(bridge) | {"importance": "critical"}, bridge)
    for address in (url("pier", pier), url("detail", bridge)):
        assert "adequate" not in client.get(address).text.lower()
    assert client.get(url("pier_pdf", pier)).url == url("pier", pier)


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({"dc_kn": 90_000}, "axial load alone"),
        ({"substructure": "pile_bent", "columns": 4}, "sharing every load"),
    ],
)
def test_a_piers_page_says_what_is_unusual(organisation, engineer, client_of, changes, said):
    pier = make_bridge(organisation, [WEAK | changes], district="1030", soil=None).piers.get()
    assess_all(engineer)
    assert said in client_of(engineer).get(url("pier", pier)).text


def test_the_pdf_is_issued_once_and_says_everything(organisation, engineer, client_of):
    bridge = make_bridge(organisation, name="<b>Kok</b>", invented=True)
    add_photo(bridge, io.BytesIO(jpeg()), "From upstream")
    assess_all(engineer)
    first, second = (client_of(engineer).get(url("pier_pdf", bridge.piers.get())).content for _ in range(2))
    pages = [" ".join(page.extract_text().split()) for page in PdfReader(io.BytesIO(first)).pages]
    assert first == second
    assert all("Invented sample" in page for page in pages)
    for words in ("<b>Kok</b>", "1.63 times", "Brittle failure", "Mx-My", "3.10.7.1", "From upstream"):
        assert words in " ".join(pages)
    assert IssuedReport.objects.get().number in pages[0]


def test_a_bad_photo_is_named_and_files_go_with_the_bridge(
    bridge, engineer, client_of, django_capture_on_commit_callbacks
):
    client = client_of(engineer)
    files = [SimpleUploadedFile("cut.jpg", jpeg()[:300]), SimpleUploadedFile("whole.jpg", jpeg())]
    assert (
        "cut.jpg: This is not" in client.post(url("add_photos", bridge), {"photos": files}, follow=True).text
    )
    name = BridgePhoto.objects.get().image.name
    assert default_storage.exists(name)
    with django_capture_on_commit_callbacks(execute=True):
        client.post(url("delete", bridge))
    assert not default_storage.exists(name)
    assert not Pier.objects.exists()


def test_a_backup_brings_back_results_and_photos(transactional_db, bridge, engineer, settings, tmp_path):
    settings.DATA_DIR, settings.MEDIA_ROOT = tmp_path, tmp_path / "media"
    assess_all(engineer)
    picture = add_photo(bridge, io.BytesIO(jpeg())).image.read()
    before = [pier.current_result.output for pier in Pier.objects.all()]
    back_up(tmp_path / "backup.tar")
    delete_bridges(Bridge.objects.all())
    restore(tmp_path / "backup.tar", replace=True)
    assert [pier.current_result.output for pier in Pier.objects.all()] == before
    assert BridgePhoto.objects.get().image.read() == picture


def test_a_failing_ratio_never_reads_as_one():
    assert [dcr(each) for each in (1, 1.0004, 1.234, None)] == ["1.00", "1.01", "1.23", "—"]
