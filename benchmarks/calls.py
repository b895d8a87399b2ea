"""Group invented calls whose true buildings are known, at 2,000 and 20,000 calls."""

import csv
import json
import random
import sys
import time
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

from benchmarks.app import App
from codes.thailand.outlines import district_at, district_centre
from codes.thailand.places import DISTRICTS

SIZES = ((2_000, 492), (20_000, 4_920))
HEADERS = ("เลขรับแจ้ง", "ชื่ออาคาร", "ที่อยู่", "เขต", "พิกัด", "รายละเอียด", "เบอร์โทร")
_STARTS = [
    "ศรี",
    "ธารา",
    "ณัฐ",
    "ภูมิ",
    "รุ่ง",
    "บุญ",
    "มณี",
    "สวน",
    "เพชร",
    "ทอง",
    "จันทร์",
    "แก้ว",
    "วิมาน",
    "ชัย",
    "นภา",
    "พฤกษ์",
    "อรุณ",
    "เมฆ",
    "ริม",
    "ดารา",
]
_ENDS = [
    "ทิพย์",
    "นคร",
    "วารี",
    "สุข",
    "เจริญ",
    "รัตน์",
    "พนา",
    "สมุทร",
    "ไพศาล",
    "ประเสริฐ",
    "มงคล",
    "อุดม",
    "วิไล",
    "สง่า",
    "ลดา",
]
_KINDS = ("เพลส", "วิลล์", "เรสซิเดนซ์", "แมนชั่น", "พาร์ค", "คอร์ท")
_COMPLAINTS = ("ผนังร้าว", "ฝ้าถล่ม", "เสาร้าวที่ชั้นจอดรถ", "กระเบื้องหลุด ไม่ถล่ม", "กลัวตึกจะถล่ม", "ขอให้มาตรวจ")
_TOWERS = {"A": "เอ", "B": "บี", "1": "๑", "2": "๒"}
_DEGREES_A_METRE = 1 / 111_000


class Truth(NamedTuple):
    name: str  # empty for a house
    tower: str
    address: str
    district: str
    latitude: float
    longitude: float


def invent_buildings(count: int, dice: random.Random) -> list[Truth]:
    """In central Bangkok: single blocks, twin towers 30 m apart, and rows of houses 12 m apart."""
    found: list[Truth] = []
    while len(found) < count:
        latitude, longitude = dice.uniform(13.70, 13.84), dice.uniform(100.48, 100.62)
        if not (district := district_at(latitude, longitude, "10")):
            continue
        name = " ".join(map(dice.choice, (_STARTS, _ENDS, _KINDS)))
        number, street = dice.randint(1, 999), f"ซอย{dice.choice(_STARTS)} {dice.randint(1, 60)}"
        kind = dice.choices(("block", "towers", "houses"), (70, 20, 10))[0]
        for at in range({"block": 1, "towers": 2, "houses": 3}[kind]):
            tower = ("AB" if number % 2 else "12")[at] if kind == "towers" else ""
            address = f"{number}/{at + 1} {street}" if kind == "houses" else f"{number} {street}"
            north = latitude + at * (30 if tower else 12) * _DEGREES_A_METRE
            found.append(Truth(name * (kind != "houses"), tower, address, district, north, longitude))
    return found[:count]


def invent_calls(calls: int, buildings: int, seed: int = 1) -> list[tuple[str, ...]]:
    """Rows under HEADERS. A ticket starts with its building's number. Every building has a call."""
    dice = random.Random(seed)
    truths = invent_buildings(buildings, dice)
    weights = [1 / (rank + 10) for rank in range(buildings)]
    about = [*range(buildings), *dice.choices(range(buildings), weights, k=calls - buildings)]
    dice.shuffle(about)
    return [(f"{key}-{number}", *_as_said(truths[key], dice)) for number, key in enumerate(about)]


def _as_said(truth: Truth, dice: random.Random) -> tuple[str, ...]:
    name, complaint = truth.name, dice.choice(_COMPLAINTS)
    if name:
        at = dice.randrange(len(name))
        slips = (
            name,
            name.replace(" ", ""),
            name.replace("์", "").replace("ศ", "ส"),
            name[:at] + name[at + 1 :],
        )
        name = dice.choice(("", "", "คอนโด", "อาคาร ")) + dice.choices(slips, (55, 35, 5, 5))[0]
    if truth.tower:
        tower = dice.choice(("ตึก ", "อาคาร ", "Tower ")) + dice.choice((truth.tower, _TOWERS[truth.tower]))
        name, complaint = dice.choices(
            ((f"{name} {tower}", complaint), (name, f"{tower} {complaint}"), (name, complaint)), (80, 15, 5)
        )[0]
    address = truth.address.replace("ซอย", dice.choice(("ซอย", "ซ."))) * (not name or dice.random() < 0.5)
    near = [dice.gauss(each, 15 * _DEGREES_A_METRE) for each in (truth.latitude, truth.longitude)]
    point = dice.choices((near, district_centre(truth.district), ()), (70, 5, 25))[0]
    position, phone = ", ".join(f"{each:.6f}" for each in point), f"80000{dice.randrange(10_000):04}"
    return name, address, DISTRICTS[truth.district].name_th, position, complaint, phone


def mistakes(groups: Iterable[tuple[str, Hashable]]) -> dict[str, int]:
    """From each call's ticket and group. A hidden building is the main one of no group, so nobody goes."""
    members: defaultdict[Hashable, Counter[str]] = defaultdict(Counter)
    for ticket, group in groups:
        members[group][ticket.partition("-")[0]] += 1
    buildings = Counter(key for each in members.values() for key in each)
    main = {each.most_common(1)[0][0] for each in members.values()}
    return {
        "cases": len(members),
        "wrongly joined": sum(len(each) > 1 for each in members.values()),
        "hidden": len(buildings.keys() - main),
        "wrongly split": sum(count > 1 for count in buildings.values()),
    }


def _cpu(work: Callable[[], Any]) -> float:
    start = time.process_time()
    work()
    return time.process_time() - start


def measure(calls: int, buildings: int) -> None:
    """Runs inside the app, and prints JSON."""
    from django.test import Client
    from django.urls import reverse
    from django.utils import timezone

    from screening.accounts.models import User
    from screening.buildings.models import Response
    from screening.exchange.imports.importing import run_import
    from screening.exchange.models import Import, ListOf
    from screening.fieldwork.calls import grouping
    from screening.fieldwork.calls.intake import receive_calls
    from screening.fieldwork.models import Call

    officer, rows = User.objects.get(), invent_calls(calls, buildings)
    owner = {"organisation": officer.organisation}

    def opened() -> Response:
        return Response.objects.create(**owner, name="Invented", struck_at=timezone.now())

    response = opened()
    with TemporaryDirectory() as folder:
        path = Path(folder) / "calls.csv"
        with path.open("w", encoding="utf-8", newline="") as file:
            csv.writer(file).writerows([HEADERS, *rows])
        upload = Import.objects.create(**owner, kind=ListOf.CALLS, response=response, name=path.name)
        seconds = {"import": _cpu(lambda: run_import(upload, path))}
    stored = list(Call.objects.filter(case__response=response))
    places = [grouping.Place.of(call) for call in stored]

    def indexed() -> None:
        index = grouping.Places()
        for at, place in enumerate(places):
            if not index.fitting(place):
                index.add(place, at)

    def against_every_case() -> None:
        known: list[grouping.Place] = []
        for place in places:
            if not any(grouping.likeness(place, each) for each in known):
                known.append(place)

    seconds |= {"comparing": _cpu(indexed), "baseline: comparing with every case": _cpu(against_every_case)}
    dice = random.Random(2)
    crowd = [
        Call(
            name="ศรีนคร เพลส", address=f"{n} ซอย 1", latitude=13.75 + dice.random() / 2000, longitude=100.531
        )
        for n in range(calls)
    ]
    seconds["storing as many namesakes within 55 m"] = _cpu(lambda: receive_calls(opened(), crowd))
    client = Client(headers={"host": "localhost"})
    client.force_login(officer)
    queue = reverse("calls:queue", args=[response.uid])
    assert client.get(queue).status_code == 200
    seconds["queue page"] = _cpu(lambda: client.get(queue))
    one = Call(name="ศรีนคร เพลส", district=stored[0].district, complaint="ผนังร้าว")
    seconds["one more call"] = _cpu(lambda: receive_calls(response, [one]))
    counts = {
        "ours": mistakes((call.ticket, call.case_id) for call in stored),
        "baseline: the same text": mistakes((row[0], (row[1] or row[2], row[3])) for row in rows),
        "baseline: a 50 m grid": mistakes(
            (each.ticket, (each.latitude // 0.00045, each.longitude // 0.00045) if each.latitude else each.pk)
            for each in stored
            if each.longitude or not each.latitude
        ),
    }
    json.dump({"seconds": seconds, "counts": counts}, sys.stdout)


def run() -> str:
    results = []
    with TemporaryDirectory(prefix="quakescreen-benchmark-") as folder:
        app = App(Path(folder))
        app.manage("migrate")
        app.add_user("officer")
        for calls, buildings in SIZES:
            code = f"from benchmarks.calls import measure; measure({calls}, {buildings})"
            results.append(result := json.loads(app.manage("shell", "-v", "0", "-c", code)))
            print(f"{calls:,} calls about {buildings:,} buildings")
            for label, seconds in result["seconds"].items():
                print(f"  {label}: {seconds:.2f} s of CPU")
            for label, counts in result["counts"].items():
                print(f"  {label}: " + ", ".join(f"{count:,} {name}" for name, count in counts.items()))
    few, many = (result["seconds"]["import"] for result in results)
    return f"Importing and grouping takes {few:.1f} s of CPU for 2,000 calls, and {many:.1f} s for 20,000"
