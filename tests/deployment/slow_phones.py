"""Phones on a poor signal, each part-way through sending a photo over HTTPS."""

import json
import ssl
from contextlib import ExitStack, closing
from http.client import HTTPSConnection
from urllib.parse import urlsplit
from uuid import uuid4

from django.core.files.uploadedfile import SimpleUploadedFile
from django.test.client import BOUNDARY, MULTIPART_CONTENT, encode_multipart

from tests.cast import jpeg
from tests.device import new_survey

PHONES, HELD_BACK = 30, 500
PAST_CADDYS_BUFFER = 5 * 2**20


def photo_body(padding=0):
    return encode_multipart(BOUNDARY, {"image": SimpleUploadedFile("front.jpg", jpeg() + bytes(padding))})


def stored_survey(visitor):
    survey = new_survey()
    path = f"/api/v1/surveys/{survey['uid']}/"
    assert visitor.put(path, json.dumps(survey).encode(), "application/json").status == 201
    return path


def begin_upload(visitor, root_certificate, survey, body):
    """Sends all but the end of the body."""
    trust = ssl.create_default_context(cafile=root_certificate)
    connection = HTTPSConnection(urlsplit(visitor.url).netloc, context=trust, timeout=90)
    cookies = {cookie.name: cookie.value for cookie in visitor.cookies}
    headers = {
        "Cookie": "; ".join(f"{name}={value}" for name, value in cookies.items()),
        "Origin": visitor.url,
        "X-CSRFToken": cookies["csrftoken"],
        "Content-Type": MULTIPART_CONTENT,
        "Content-Length": str(len(body)),
    }
    connection.request("PUT", f"{survey}photos/{uuid4()}/", body[:-HELD_BACK], headers)
    return connection


def check_slow_uploads_hold_up_nobody(visitor, root_certificate):
    surveys = [stored_survey(visitor) for _ in range(3)]
    bodies = [photo_body(), photo_body(PAST_CADDYS_BUFFER)] * (PHONES // 2)
    with ExitStack() as stack:
        phones = [
            stack.enter_context(closing(begin_upload(visitor, root_certificate, surveys[number % 3], body)))
            for number, body in enumerate(bodies)
        ]
        for path in ("/buildings/", "/field/work/", "/api/v1/buildings/", "/readyz"):
            assert visitor.open(path).status == 200
        stored_survey(visitor)

        phones.pop().close()  # this one loses its signal
        for phone, body in zip(phones, bodies, strict=False):
            phone.send(body[-HELD_BACK:])
        assert [phone.getresponse().status for phone in phones] == [201] * (PHONES - 1)
    assert sum(len(json.loads(visitor.open(path).body)["photos"]) for path in surveys) == PHONES - 1


def check_chunked_requests_are_read(visitor):
    # urllib sends an iterator in chunks, with no Content-Length.
    survey = new_survey()
    path = f"/api/v1/surveys/{survey['uid']}/"
    assert visitor.put(path, iter([json.dumps(survey).encode()]), "application/json").status == 201
    body = photo_body(PAST_CADDYS_BUFFER)
    chunks = iter([body[:100], body[100:]])
    assert visitor.put(f"{path}photos/{uuid4()}/", chunks, MULTIPART_CONTENT).status == 201
