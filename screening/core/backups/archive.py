"""The container: a tar file that starts with its format and ends with the SHA-256 of every other member."""

import hashlib
import io
import json
import os
import re
import tarfile
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass
from datetime import UTC, datetime
from itertools import zip_longest
from pathlib import Path
from typing import IO, cast

from rest_framework import serializers
from rest_framework.serializers import ValidationError


@dataclass
class Table:
    columns: list[str]
    rows: int


@dataclass
class Manifest:
    created_at: datetime
    migrations: dict[str, list[str]]
    tables: dict[str, Table]
    database_only: bool
    file_problems: list[str]

    def to_json(self) -> bytes:
        return json.dumps(asdict(self), default=datetime.isoformat, indent=1).encode()

    @classmethod
    def from_json(cls, text: bytes) -> "Manifest":
        stated = ManifestSerializer().run_validation(json.loads(text))
        return cls(
            **stated | {"tables": {label: Table(**table) for label, table in stated["tables"].items()}}
        )


class TableSerializer(serializers.Serializer):
    columns = serializers.ListField(child=serializers.CharField())
    rows = serializers.IntegerField(min_value=0)


class ManifestSerializer(serializers.Serializer):
    created_at = serializers.DateTimeField(default_timezone=UTC)
    migrations = serializers.DictField(child=serializers.ListField(child=serializers.CharField()))
    tables = serializers.DictField(child=TableSerializer())
    database_only = serializers.BooleanField()
    file_problems = serializers.ListField(child=serializers.CharField())


FORMAT_VERSION = 1
FORMAT, MANIFEST, CHECKSUMS = "FORMAT", "manifest.json", "SHA256SUMS"
TABLES, FILES = "tables/", "files/"
NOT_A_BACKUP = "This is not a quakescreen backup, or its start is damaged."
CUT_SHORT = "The backup is cut short or damaged. Copy it again, or use another."
TOO_NEW = "The backup was made by a newer release of quakescreen. Upgrade, then restore it."


class BackupError(Exception):
    """A refusal or failure, worded for the operator."""


def table_member(label: str) -> str:
    return f"{TABLES}{label}.jsonl.zst"


def is_plain_path(name: str) -> bool:
    """Relative, never leaving its folder, and safe on a line of SHA256SUMS."""
    return not re.search(r"[\x00-\x1f\\\ud800-\udfff]", name) and not {"", ".", ".."} & set(name.split("/"))


def sha256_of(content: IO[bytes]) -> str:
    digest = hashlib.sha256()
    while chunk := content.read(1 << 20):
        digest.update(chunk)
    return digest.hexdigest()


class Writer:
    def __init__(self, tar: tarfile.TarFile, checksums: IO[bytes]) -> None:
        self.tar, self.checksums = tar, checksums

    def add(self, name: str, content: IO[bytes]) -> str:
        """Returns the member's SHA-256."""
        content.seek(0)
        digest = sha256_of(content)
        self.append(name, content)
        self.checksums.write(f"{digest}  {name}\n".encode())
        return digest

    def append(self, name: str, content: IO[bytes]) -> None:
        member = tarfile.TarInfo(name)
        member.size, member.mode, member.mtime = content.seek(0, os.SEEK_END), 0o600, int(time.time())
        content.seek(0)
        self.tar.addfile(member, content)
        _forget_members(self.tar)


def _forget_members(tar: tarfile.TarFile) -> None:
    # tarfile remembers each member, which for millions of photos is gigabytes.
    tar.members.clear()  # type: ignore[attr-defined]


@contextmanager
def writing(path: Path, overwrite: bool = False) -> Iterator[Writer]:
    """`path` appears whole or not at all, readable by its owner alone."""

    def refuse_if_taken() -> None:
        if os.path.lexists(path) and not (overwrite and path.is_file()):
            raise BackupError(
                f"{path} already exists. Choose another name, or replace a file with --overwrite."
            )

    refuse_if_taken()
    descriptor, partial = tempfile.mkstemp(dir=path.parent, prefix=".backup-", suffix=".partial")
    try:
        with os.fdopen(descriptor, "wb") as output, tempfile.TemporaryFile(dir=path.parent) as checksums:
            with tarfile.open(fileobj=output, mode="w") as tar:
                writer = Writer(tar, checksums)
                writer.add(FORMAT, io.BytesIO(b"quakescreen backup %d\n" % FORMAT_VERSION))
                yield writer
                writer.append(CHECKSUMS, checksums)
            output.flush()
            os.fsync(descriptor)
        try:
            os.link(partial, path)  # unlike a rename, never replaces a file that has appeared meanwhile
        except OSError:  # taken, or a disk without links, such as a USB stick
            refuse_if_taken()
            Path(partial).replace(path)
    finally:
        Path(partial).unlink(missing_ok=True)


class Reader:
    """An archive that has been verified from end to end."""

    def __init__(self, source: IO[bytes]) -> None:
        self.source = source
        self._check_format()
        try:
            self.manifest = self._verify()
        except (tarfile.TarError, ValueError, OverflowError, MemoryError) as error:
            raise BackupError(CUT_SHORT) from error

    def members(self, prefix: str = "") -> Iterator[tuple[str, IO[bytes]]]:
        self.source.seek(0)
        with tarfile.open(fileobj=self.source, mode="r:") as tar:
            while member := tar.next():
                _forget_members(tar)
                known = member.name in (FORMAT, MANIFEST, CHECKSUMS) or member.name.startswith(
                    (TABLES, FILES)
                )
                ordinary = member.type == tarfile.REGTYPE and not member.issparse() and member.size >= 0
                if not (known and ordinary and is_plain_path(member.name)):
                    raise BackupError(f"The backup holds {member.name!r}, which does not belong in one.")
                if member.name.startswith(prefix):
                    yield member.name, cast(IO[bytes], tar.extractfile(member))
            self._check_ending(tar.offset)

    def _check_ending(self, offset: int) -> None:
        # tarfile takes a damaged header, or no header, for the end.
        self.source.seek(offset)
        expected = 2 * tarfile.BLOCKSIZE
        expected += -(offset + expected) % tarfile.RECORDSIZE
        if self.source.read(expected + 1) != bytes(expected):
            raise BackupError(CUT_SHORT)

    def _check_format(self) -> None:
        self.source.seek(tarfile.BLOCKSIZE)
        stated = re.match(rb"quakescreen backup (\d+)\n", self.source.read(40))
        if not stated:
            raise BackupError(NOT_A_BACKUP)
        if int(stated[1]) > FORMAT_VERSION:
            raise BackupError(TOO_NEW)

    def _verify(self) -> Manifest:
        manifest, tables, sealed = b"", [], False
        with tempfile.TemporaryFile() as found:
            for name, content in self.members():
                if sealed:
                    raise BackupError(f"The backup has been altered: {name!r} has no checksum.")
                if name == CHECKSUMS:
                    found.seek(0)
                    _compare(found, content)
                    sealed = True
                    continue
                found.write(f"{sha256_of(content)}  {name}\n".encode())
                if name == MANIFEST:
                    content.seek(0)
                    manifest = content.read()
                elif name.startswith(TABLES):
                    tables.append(name)
        if not sealed:
            raise BackupError(CUT_SHORT)
        try:
            parsed = Manifest.from_json(manifest)
        except (ValidationError, ValueError, RecursionError) as error:
            raise BackupError("The backup's manifest is missing or cannot be read.") from error
        if sorted(tables) != sorted(map(table_member, parsed.tables)):
            raise BackupError("The backup's tables are not those that its manifest lists.")
        return parsed


def _compare(found: IO[bytes], recorded: IO[bytes]) -> None:
    for ours, theirs in zip_longest(found, recorded):
        if ours != theirs:
            name = (ours or theirs).partition(b"  ")[2].decode(errors="replace").strip()
            raise BackupError(f"The backup is damaged or altered: {name!r} does not match its checksum.")
