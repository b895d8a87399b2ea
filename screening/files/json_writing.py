"""Write JSON and GeoJSON item by item, so that a million need not be held at once."""

from collections.abc import Iterable
from typing import IO, Any

import orjson

Object = dict[str, Any]


def write_object(out: IO[bytes], head: Object, key: str, items: Iterable[Object]) -> None:
    """`head`, with the items as its last member."""
    out.write(orjson.dumps(head | {key: []}).removesuffix(b"]}"))
    for number, item in enumerate(items):
        out.write((b",\n" if number else b"\n") + orjson.dumps(item))
    out.write(b"\n]}\n")


def write_features(out: IO[bytes], features: Iterable[Object], **members: Any) -> None:
    write_object(out, {"type": "FeatureCollection", **members}, "features", features)


def point_feature(longitude: float | None, latitude: float | None, properties: Object) -> Object:
    """With no position, it has no geometry."""
    position = [longitude, latitude]
    geometry = None if None in position else {"type": "Point", "coordinates": position}
    return {"type": "Feature", "geometry": geometry, "properties": properties}
