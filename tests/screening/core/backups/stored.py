import io
import tarfile

from django.apps import apps
from django.core.files.storage import default_storage

from screening.buildings.models import Photo
from screening.buildings.surveys.photos import add_photo
from screening.core.backups.archive import CHECKSUMS, FORMAT, writing
from tests.cast import jpeg


def photograph(survey):
    return add_photo(survey, io.BytesIO(jpeg(size=(40, 30))), caption="เสา\n\u2028")


def everything():
    """Every row and photo, read through the ORM and not through the code under test."""
    rows = {
        model._meta.label: list(model._base_manager.order_by("pk").values())
        for model in apps.get_models()
        if model.__module__.startswith("screening.")
    }
    files = {}
    for names in Photo.objects.values_list("image", "thumbnail"):
        for name in names:
            with default_storage.open(name) as file:
                files[name] = file.read()
    return rows, files


def members(archive):
    with tarfile.open(archive) as tar:
        return {member.name: tar.extractfile(member).read() for member in tar}


def rewrite(archive, changes):
    """Changes members, and gives them correct checksums."""
    contents = members(archive) | changes
    with writing(archive, overwrite=True) as writer:
        for name, content in contents.items():
            if name not in (FORMAT, CHECKSUMS):
                writer.add(name, io.BytesIO(content))
