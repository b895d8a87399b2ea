"""What an archive says of itself."""

import json
from dataclasses import asdict, dataclass
from datetime import UTC, datetime

from rest_framework import serializers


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
