"""A day's work through the API."""

import io
from uuid import uuid4

from django.test.client import BOUNDARY, MULTIPART_CONTENT, encode_multipart

from screening.buildings.models import Response
from screening.fieldwork.calls.cases import give
from tests.cast import jpeg
from tests.inspecting import inspection_body
from tests.screening.fieldwork.responses.hall import EARTHQUAKE

CALL = {
    "ticket": "T1",
    "name": "Hall",
    "district": "5701",
    "complaint": "Cracks",
    "caller_phone": "0800000009",
}


def call_every_response_route(api, officer, building):
    """Gives the replies. The pack and the lists are read when they have rows of every kind."""
    replies = [api.post("/api/v1/responses/", EARTHQUAKE, "application/json") for _ in range(2)]
    response, uid, address = Response.objects.get(), uuid4(), "/api/v1/inspections/{}/".format
    calls = f"/api/v1/responses/{response.uid}/calls/"
    known = {"ticket": "T2", "building_reference": building.reference}
    replies += [api.post(calls, call, "application/json") for call in (CALL, CALL, {})]
    body = inspection_body(response, building, "yellow")
    replies += [
        api.put(address(uid), each, "application/json") for each in (body, body, body | {"note": "x"})
    ]
    nowhere = inspection_body(response, {"uid": str(uuid4()), "name": "Shed"}, "green")
    replies.append(api.put(address(uuid4()), nowhere, "application/json"))
    replies.append(api.post(calls, known, "application/json"))
    give(list(response.cases.values_list("pk", flat=True)), officer)
    photo, form = (
        f"{address(uid)}photos/{uuid4()}/",
        encode_multipart(BOUNDARY, {"image": io.BytesIO(jpeg())}),
    )
    replies += [api.put(photo, form, MULTIPART_CONTENT) for _ in range(2)]
    around = f"field/inspections/around/?latitude={building.latitude}&longitude={building.longitude}"
    for path in ("responses/", f"responses/{response.uid}/", "inspections/", "buildings/", around):
        replies.append(api.get(f"/api/v1/{path}"))
        assert replies[-1].json()
    pack = api.get("/api/v1/field/inspections/")
    assert {card["standing"] is None for card in pack.json()["cards"]} == {True, False}
    return [*replies, pack, api.get(address(uid)), api.get(photo)]
