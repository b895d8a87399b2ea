"""An import's uploaded file, wherever it is kept."""

import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Protocol

from django.db.models.fields.files import FieldFile


class Uploaded(Protocol):
    @property
    def file(self) -> FieldFile: ...


@contextmanager
def local_copy(import_: Uploaded) -> Iterator[Path]:
    storage, name = import_.file.storage, str(import_.file.name)
    try:
        path = Path(storage.path(name))
    except NotImplementedError:
        path = None
    if path:
        yield path
        return
    with tempfile.NamedTemporaryFile() as copy, storage.open(name) as stored:
        shutil.copyfileobj(stored, copy)
        copy.flush()
        yield Path(copy.name)
