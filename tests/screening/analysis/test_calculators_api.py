import pytest

SITE = {"ss": 1.0, "s1": 0.3, "soil": "B", "periods_s": [0.1]}


@pytest.fixture
def calculate(client_of, manager):
    client = client_of(manager)
    return lambda name, data: client.post(
        f"/api/v1/calculators/{name}/", data, content_type="application/json"
    )


def test_an_object_gives_an_object(calculate):
    assert calculate("spectrum", SITE).json()["sds"] == pytest.approx(2 / 3)


def test_a_refused_element_does_not_stop_a_list(calculate):
    refused, computed = calculate("spectrum", [SITE | {"soil": "F"}, SITE]).json()
    assert list(refused["errors"]) == ["soil"]
    assert computed["sd1"] == pytest.approx(0.2)


@pytest.mark.parametrize("body", [{"storeys": -1}, "{", "3", '{"storeys": NaN}'])
def test_bad_input_is_a_400_with_reasons(calculate, body):
    answer = calculate("screen", body)
    assert answer.status_code == 400
    assert answer.json()["errors"]


def test_an_unknown_calculator_is_a_404(calculate):
    assert calculate("nothing", {}).status_code == 404


def test_calculators_need_a_sign_in(client, db):
    assert client.post("/api/v1/calculators/screen/", {}, content_type="application/json").status_code == 403
