"""Stored files in a private S3 bucket, failing the way a folder does."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from boto3.exceptions import Boto3Error
from boto3.s3.transfer import TransferConfig
from botocore.config import Config
from botocore.exceptions import BotoCoreError, ClientError
from django.core.files import File
from storages.backends.s3 import S3Storage

from config.storage import NO_URL, StorageUnavailable

PROBE = "access-check"


@contextmanager
def _failure_named() -> Iterator[None]:
    try:
        yield
    except (Boto3Error, BotoCoreError, ClientError) as error:
        raise StorageUnavailable(f"The S3 storage failed: {error}") from error


class BucketStorage(S3Storage):
    def get_default_settings(self) -> dict[str, Any]:
        return super().get_default_settings() | {
            "file_overwrite": False,
            "max_memory_size": 8 * 2**20,
            "transfer_config": TransferConfig(use_threads=False, num_download_attempts=2),
            "client_config": Config(
                connect_timeout=3,
                read_timeout=10,
                retries={"mode": "standard", "total_max_attempts": 2},
                signature_version="s3v4",
                # Many S3-compatible servers refuse the checksum trailers that only Amazon's needs.
                request_checksum_calculation="when_required",
                response_checksum_validation="when_required",
            ),
        }

    def _open(self, name: str, mode: str = "rb") -> File:
        with _failure_named():
            try:
                opened = super()._open(name, mode)
            except (FileNotFoundError, ClientError) as error:
                self._confirm_absent(error)
                raise FileNotFoundError(f"File does not exist: {name}") from error
            opened.file.seek(0)  # Downloads now, so that a failure comes before a response has begun.
            return opened

    def _save(self, name: str, content: File) -> str:
        with _failure_named():
            return super()._save(name, content)

    def exists(self, name: str) -> bool:
        with _failure_named():
            try:
                return super().exists(name)
            except ClientError as error:
                self._confirm_absent(error)
                return False

    def _confirm_absent(self, error: FileNotFoundError | ClientError) -> None:
        """Raises unless the error means that one file is absent.

        S3 answers 403 for an absent file to a key that may not list the bucket. A wrong key gets 403 too,
        and a missing bucket 404. Reading a file that is known to be there tells them apart.
        """
        if isinstance(error, ClientError) and error.response["ResponseMetadata"]["HTTPStatusCode"] != 403:
            raise error
        client, probe = self.connection.meta.client, {"Bucket": self.bucket_name, "Key": PROBE}
        try:
            client.head_object(**probe)
        except ClientError:
            client.put_object(**probe, Body=b"")
            client.head_object(**probe)

    def size(self, name: str) -> int:
        with _failure_named():
            return super().size(name)

    def delete(self, name: str) -> None:
        with _failure_named():
            super().delete(name)

    def url(self, *args: Any, **kwargs: Any) -> str:
        raise ValueError(NO_URL)
