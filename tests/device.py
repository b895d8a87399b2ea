"""What a phone sends, for tests of the server."""

from uuid import uuid4

from django.core.files.uploadedfile import SimpleUploadedFile
from django.test.client import BOUNDARY, MULTIPART_CONTENT, encode_multipart

from tests.cast import SCHOOL


def new_survey(**facts):
    ids = {name: str(uuid4()) for name in ("uid", "revision", "building")}
    return ids | {"surveyed_on": "2025-03-28", "facts": SCHOOL | facts}


def corrected(survey, **facts):
    return survey | {
        "revision": str(uuid4()),
        "base_revision": survey["revision"],
        "facts": survey["facts"] | facts,
    }


def send(client, survey):
    return client.put(f"/api/v1/surveys/{survey['uid']}/", survey, content_type="application/json")


def send_photo(client, survey_uid, content=None, uid=None, **labels):
    fields = labels | ({} if content is None else {"image": SimpleUploadedFile("image.jpg", content)})
    url = f"/api/v1/surveys/{survey_uid}/photos/{uid or uuid4()}/"
    return client.put(url, encode_multipart(BOUNDARY, fields), content_type=MULTIPART_CONTENT)
