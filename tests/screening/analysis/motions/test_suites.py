import numpy as np
import pytest

from codes.dynamics.records import Record
from codes.dynamics.spectra import response_spectrum
from codes.thailand.spectrum import spectrum
from screening.analysis.models import MotionSuite
from screening.analysis.motions import uploads
from tests.cast import make_building
from tests.screening.analysis.motions.files import DT, at2, columns, upload, wave, zipped

TWO = {"a.AT2": at2(wave(0.1)), "b.AT2": at2(wave(0.4))}


@pytest.fixture
def client(engineer, client_of):
    return client_of(engineer)


@pytest.fixture
def suite(engineer):
    return MotionSuite.store(
        engineer, "<b>Pair</b>", [Record("a", DT, wave(0.1)), Record("b", DT, wave(0.4))]
    )[0]


def test_loose_and_zipped_files_are_stored_exactly_and_in_g(client):
    inside = {"set/แม่ลาว.txt": columns(wave(0.3) * 981).decode().encode("utf-16"), "__MACOSX/._a": b"\0"}
    response = upload(client, {"more.ZIP": zipped(inside), "a.AT2": TWO["a.AT2"]}, unit="cm/s2")
    suite = MotionSuite.objects.get()
    assert response.url == suite.get_absolute_url()
    first, second = suite.records()
    assert (first.name, second.name, second.dt_s) == ("a.AT2", "แม่ลาว.txt", DT)
    assert np.array_equal(first.acceleration_g, wave(0.1))
    assert second.acceleration_g == pytest.approx(wave(0.3), abs=1e-8)


def test_every_bad_file_is_named_with_its_reason_and_left_out_only_on_request(client):
    files = TWO | {
        "empty.AT2": b"",
        "no-unit.txt": columns(wave()),
        "photo.jpg": b"\xff\xd8\0\0",
        "broken.zip": b"PK not really",
        "set.zip": zipped(
            {
                "<i>.VT2": at2(wave(), "VELOCITY TIME SERIES IN UNITS OF CM/S"),
                "short.AT2": at2(wave()).replace(b"400", b"500", 1),
                "twin.AT2": TWO["a.AT2"],
            }
        ),
    }
    response = upload(client, files)
    why = dict(response.context["form"].reading.problems)
    assert response.status_code == 400 and not MotionSuite.objects.exists()
    assert len(why) == 7 and "&lt;i&gt;.VT2" in response.text
    assert "500" in why["short.AT2"] and "400" in why["short.AT2"]
    assert "a.AT2" in why["twin.AT2"] and "choose their unit" in why["no-unit.txt"]

    assert "short.AT2" in upload(client, files, skip="on").text
    assert [each.name for each in MotionSuite.objects.get().records()] == list(TWO)
    assert upload(client, {"empty.AT2": b""}, skip="on").status_code == 400
    assert upload(client, {}).status_code == 400


@pytest.mark.parametrize(
    ("limit", "value", "words"),
    [
        ("MOST_RECORDS", 1, "at most 1 records"),
        ("MOST_FILES", 1, "more than 1 files"),
        ("MOST_MEGABYTES", 2, "more than 2 MB"),
        ("MOST_FILE_MEGABYTES", 1, "larger than 1 MB"),
    ],
)
def test_limits_count_what_a_zip_unpacks_to(client, monkeypatch, limit, value, words):
    monkeypatch.setattr(uploads, "MEGABYTE", 2000)
    monkeypatch.setattr(uploads, limit, value)
    assert words in upload(client, {"set.zip": zipped(TWO)}).text
    assert not MotionSuite.objects.exists()


def test_the_same_records_are_one_suite_in_each_organisation(client, outsider, client_of):
    first = upload(client, TWO).url
    assert upload(client, {"set.zip": zipped(dict(reversed(TWO.items())))}, name="Again").url == first
    assert upload(client_of(outsider), TWO).url != first
    upload(client, TWO | {"b.AT2": at2(wave(0.41))})
    assert (MotionSuite.objects.count(), len(set(MotionSuite.objects.values_list("digest")))) == (3, 2)


def test_a_suite_is_retired_but_never_changed_or_deleted(client, suite):
    for change in (suite.save, suite.delete, suite.motions.first().save):
        with pytest.raises(TypeError):
            change()
    client.post(f"{suite.get_absolute_url()}retire/")
    assert not MotionSuite.objects.in_use().exists() and "Retired" in client.get("/motions/").text
    client.post(f"{suite.get_absolute_url()}bring-back/")
    assert MotionSuite.objects.in_use().get() == suite


def test_only_our_engineers_and_admins_reach_a_suite(suite, admin, officer, outsider, client_of):
    url = suite.get_absolute_url()
    assert "&lt;b&gt;Pair" in client_of(admin).get(url).text
    for user, status in ((officer, 403), (outsider, 404)):
        client = client_of(user)
        assert (client.get(url).status_code, client.post(f"{url}retire/").status_code) == (status, status)
        assert "Pair" not in client.get("/motions/").text
    assert upload(client_of(officer), TWO).status_code == 403


def test_the_mean_is_geometric_and_is_set_against_the_site(client, suite, organisation):
    def at_half_a_second(**query):
        response = client.get(suite.get_absolute_url(), query)
        return next(row[1:] for row in response.context["comparison"].table if row[0] == 0.5)

    [middle] = response_spectrum(Record("", DT, wave(0.2)), [0.5])
    [design] = spectrum({"province": "เชียงราย", "district": "พาน", "soil": "C", "periods_s": [0.5]})["sa"]
    expected = pytest.approx((middle, design, middle / design), rel=1e-4)
    assert at_half_a_second(district="5705", soil="C") == expected
    building = make_building(organisation, district="พาน", soil="C", latitude=None, longitude=None)
    assert at_half_a_second(building=building.reference, district="1001") == expected
    assert at_half_a_second(building=building.uid, period=0.5) == pytest.approx((design, design, 1))


def test_a_site_with_no_spectrum_says_why(client, suite, outsider):
    theirs = make_building(outsider.organisation)
    for query, words in (
        ({"district": "5705", "soil": "F"}, "site study"),
        ({"building": theirs.uid}, "no such building"),
        ({"period": 1}, "Choose a district"),
    ):
        response = client.get(suite.get_absolute_url(), query)
        assert response.status_code == 400 and words in response.text
    assert "soil is unknown" in client.get(suite.get_absolute_url(), {"district": "5705"}).text
