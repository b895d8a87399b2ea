import io

import pytest
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from PIL import Image
from pypdf import PdfReader

from config import environment
from screening.buildings.models import Photo
from tests.cast import jpeg
from tests.device import send_photo
from tests.processes import free_port
from tests.services import s3_environment

services = pytest.mark.services


@pytest.fixture
def use_s3(settings, monkeypatch):
    def use(**changes):
        with monkeypatch.context() as patch:
            for name, value in (s3_environment() | changes).items():
                patch.setenv(name, value)
            settings.STORAGES = settings.STORAGES | {"default": environment.file_storage()}

    return use


@pytest.fixture(params=["folder", pytest.param("s3", marks=services)])
def either_storage(request, use_s3):
    if request.param == "s3":
        use_s3()


@pytest.fixture
def upload(client_of, surveyor, building):
    return lambda language="en": send_photo(client_of(surveyor, language), building.survey.uid, jpeg())


def test_a_file_is_never_overwritten_and_has_no_url(either_storage):
    names = [default_storage.save("same.txt", ContentFile(content)) for content in (b"first", b"second")]
    assert [default_storage.open(name).read() for name in names] == [b"first", b"second"]
    with pytest.raises(ValueError, match="no URL"):
        default_storage.url(names[0])
    default_storage.delete(names[0])
    with pytest.raises(FileNotFoundError):
        default_storage.open(names[0])


@services
def test_a_photo_in_s3_is_served_and_printed_for_its_organisation_only(
    use_s3, upload, client, client_of, manager, outsider, building, settings
):
    use_s3()
    url = upload().json()["url"]
    assert not (settings.MEDIA_ROOT / Photo.objects.get().image.name).exists()
    assert Image.open(io.BytesIO(client_of(manager).get(url).getvalue())).size == (400, 300)
    assert client_of(outsider).get(url).status_code == 404
    assert client.get(url).url.startswith("/accounts/sign-in/")
    report = client_of(manager).get(f"/reports/buildings/{building.uid}.pdf")
    assert PdfReader(io.BytesIO(report.content)).pages[0].images[0].image.size == (400, 300)
    assert client.get("/readyz").json()["storage"] == "ok"


@services
@pytest.mark.parametrize("fault", ["server down", "wrong key"])
def test_s3_failing_is_a_503_and_writes_no_row(use_s3, upload, client, client_of, manager, building, fault):
    use_s3()
    url = upload().json()["url"]
    down = {"S3_ENDPOINT": f"http://127.0.0.1:{free_port()}"}
    use_s3(**(down if fault == "server down" else {"S3_SECRET_KEY": "mistyped"}))
    refused = upload()
    assert (refused.status_code, list(refused.json()["errors"])) == (503, ["storage"])
    assert Photo.objects.count() == 1
    pages = {
        url: "cannot be read just now",
        f"/reports/buildings/{building.uid}.pdf": "storage is not working",
    }
    for page, why in pages.items():
        response = client_of(manager).get(page)
        assert (response.status_code, why in response.text) == (503, True)
    assert client.get("/readyz").json()["storage"] == "failed"


def test_a_folder_failing_is_a_503_and_writes_no_row(upload, settings, tmp_path):
    settings.MEDIA_ROOT = tmp_path / "not a folder"
    settings.MEDIA_ROOT.touch()
    refused = upload("th")
    assert (refused.status_code, Photo.objects.count()) == (503, 0)
    assert "ที่เก็บไฟล์" in refused.json()["errors"]["storage"][0]
