from uuid import uuid4

import pytest

from tests.device import send_photo


@pytest.mark.parametrize(
    ("method", "path"),
    [("PUT", f"surveys/{uuid4()}/"), ("POST", "bridges/"), ("POST", "calculators/spectrum/")],
    ids=["survey", "bridge", "calculator"],
)
def test_three_megabytes_of_json_are_refused_in_json(client_of, admin, method, path):
    reply = client_of(admin).generic(method, f"/api/v1/{path}", f'["{"x" * 3_000_000}"]', "application/json")
    assert reply.status_code == 400
    assert "at most 2.6 MB" in reply.json()["errors"]["body"][0]


def test_so_is_a_photo_with_too_many_fields(client_of, surveyor, building):
    reply = send_photo(client_of(surveyor), building.survey.uid, **{f"f{n}": "" for n in range(1100)})
    assert (reply.status_code, list(reply.json()["errors"])) == (400, ["body"])
