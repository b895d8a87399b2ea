"""Stored files in the data folder. They have no URL: a view serves each after a permission check."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from django.core.files import File
from django.core.files.storage import FileSystemStorage

NO_URL = "Stored files have no URL. Serve them from a view that checks permission."


class StorageUnavailable(OSError):
    """The store itself failed, so trying later may work. One absent file is a FileNotFoundError."""


@contextmanager
def _failure_named() -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise StorageUnavailable(error.errno, error.strerror) from error


class FolderStorage(FileSystemStorage):
    def _save(self, name: str, content: File) -> str:
        with _failure_named():
            name = super()._save(name, content)  # type: ignore[misc]
            # The row that names this file survives a power cut, so the file and its folders must too.
            for part in (Path(name), *Path(name).parents):
                descriptor = os.open(Path(self.location) / part, os.O_RDONLY)
                try:
                    os.fsync(descriptor)
                finally:
                    os.close(descriptor)
        return name

    def url(self, *args: Any, **kwargs: Any) -> str:
        raise ValueError(NO_URL)
