"""What devices send. Facts are written as the server keeps them, so that the two can be compared."""

import io
import random
import secrets
from datetime import UTC, datetime
from functools import cache
from typing import Any
from uuid import UUID, uuid4

from PIL import Image, ImageFilter

from codes.thailand.outlines import district_centre
from codes.thailand.places import DISTRICTS

DEVICES_ON_A_CAMPUS = 5
DISTRICT_CODES = sorted(DISTRICTS)
CENTRES = {code: district_centre(code) for code in DISTRICT_CODES}
FEATURES = ("soft_storey", "short_columns", "torsion", "reentrant_corner", "pounding", "deterioration")
DANGERS = ("collapse", "leaning", "structure", "falling", "ground", "other")
PHOTO_SIZE, PATCH = (640, 480), (0, 0, 160, 160)


def survey(device: int, draw: random.Random, previous: dict[str, Any] | None) -> dict[str, Any]:
    """Seven in ten are of a new building, two are a second visit and one corrects the last survey."""
    campus = device // DEVICES_ON_A_CAMPUS
    district = DISTRICT_CODES[campus * 9 % len(DISTRICT_CODES)]
    # A position far from its district would not be drawn, nor measured against the hazard layers.
    latitude, longitude = (round(each + draw.uniform(-0.005, 0.005), 5) for each in CENTRES[district])
    facts = {
        "name": f"อาคารเรียน {draw.randrange(10**6)}",
        "campus": f"โรงเรียน {campus}",
        "province": district[:2],
        "district": district,
        "latitude": latitude,
        "longitude": longitude,
        "use": "school",
        "soil": draw.choice("CDE"),
        "occupants": draw.randrange(20, 900),
        "storeys": draw.randint(1, 5),
        "year_built": draw.randint(1960, 2020),
        "building_type": draw.choice(("C1", "C2", "C3", "URM")),
        "upper_floor_area_m2": draw.randrange(200, 2000),
        "column_area_m2": draw.randrange(20, 60) / 10,
        **{feature: draw.random() < 0.25 for feature in FEATURES},
    }
    body: dict[str, Any] = {name: str(uuid4()) for name in ("uid", "revision", "building")}
    body |= {"surveyed_on": "2025-03-28", "facts": facts, "position": {"method": "gps", "accuracy_m": 8}}
    if previous and (chance := draw.random()) < 0.3:
        body["building"] = previous["building"]
        if chance < 0.1:
            body |= {"uid": previous["uid"], "base_revision": previous["revision"]}
    return body


def call(building: int, ticket: str) -> dict[str, Any]:
    """Buildings stand 200 m apart across Bangkok. Every call is older than every inspection."""
    north, east = divmod(building, 100)
    return {
        "ticket": ticket,
        "called_at": "2025-03-28T14:00:00+07:00",
        "name": f"Invented Court {building}",
        "latitude": round(13.7 + north * 0.002, 3),
        "longitude": round(100.48 + east * 0.002, 3),
        "complaint": "ผนังร้าว",
        "caller_phone": "0800000000",
    }


def inspection(draw: random.Random, **about: Any) -> dict[str, Any]:
    """Seven in ten are green, two yellow and one red."""
    [(notice, rating)] = draw.choices(
        [("green", "minor"), ("yellow", "moderate"), ("red", "severe")], [7, 2, 1]
    )
    return about | {
        "code": secrets.token_urlsafe(16),
        "inspected_at": datetime.now(UTC).isoformat(),
        "licence": f"TEST {draw.randrange(10**4)}",
        "went_inside": draw.random() < 0.7,
        "ratings": dict.fromkeys(DANGERS, "minor") | {"structure": rating},
        "notice": notice,
        "restrictions": f"ห้ามใช้ชั้น {draw.randint(2, 9)}" * (notice == "yellow"),
        "barricades": notice == "red",
        "note": f"รอยร้าว {draw.randrange(10**6)}",
    }


def photo(uid: str) -> bytes:
    """Marked by a patch of its uid's colour, which survives the server's encoding it afresh."""
    picture, content = _texture().copy(), io.BytesIO()
    picture.paste(_colour(uid), PATCH)
    picture.save(content, "JPEG", quality=85)
    return content.getvalue()


def is_photo(uid: str, content: bytes) -> bool:
    """Whether this is the whole picture that `photo(uid)` made, at any size."""
    try:
        with Image.open(io.BytesIO(content)) as picture:
            picture.draft("RGB", (80, 60))
            found = picture.getpixel((picture.width // 8, picture.height // 6))
    except OSError:
        return False
    return all(abs(one - other) <= 4 for one, other in zip(found, _colour(uid), strict=True))


def _colour(uid: str) -> tuple[int, ...]:
    return tuple(UUID(uid).bytes[:3])


@cache
def _texture() -> Image.Image:
    noise = Image.frombytes("RGB", (160, 120), random.Random(1).randbytes(160 * 120 * 3))
    return noise.filter(ImageFilter.SMOOTH).resize(PHOTO_SIZE)
