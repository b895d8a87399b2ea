"""An import's uploaded file, wherever it is kept."""

import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from screening.imports.models import Import


@contextmanager
def local_copy(import_: Import) -> Iterator[Path]:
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
