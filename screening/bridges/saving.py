"""The one way to check and store a bridge with its piers: the form, imports and the API all use it.

A bridge is stated as {**BRIDGE_FACTS, "piers": [{**PIER_FACTS}, ...]}. It replaces what was stated before.
A pier keeps its row and results if it has the same "uid" (optional) or else the same name.
"""

import hashlib
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import partial
from itertools import islice
from typing import Any, TypeVar

import orjson
from django.db import transaction

from codes.bridges.pier_inputs import read_pier
from codes.errors import Refused
from codes.facts import read_inputs
from codes.facts.values import read_list, shown
from codes.thailand.spectrum import spectrum
from codes.wording import Message, phrase
from screening.accounts.models import Organisation
from screening.bridges.facts import BRIDGE_FACTS, MOST_PIERS, PIER_FACTS
from screening.bridges.models import SITE_KEYS, Bridge, BridgePhoto, BridgeQuerySet, Pier
from screening.bridges.photos import remove_files
from screening.buildings.search import fold, search_text
from screening.hazards.measuring import UNMEASURED
from screening.hazards.mixin import measure

Stated = dict[str, Any]
Errors = dict[str, list[Message]]
Item = TypeVar("Item")

BATCH = 500
_KEYS = tuple(fact.key for fact in BRIDGE_FACTS)
_LEFT_OUT = ("left_out", "left_out_count")
# Lets a pier's own faults be found while its bridge's are still unmended.
_ANY_BRIDGE = {"site": {"ss": 0.5, "s1": 0.2}, "importance": "other"}

_NO_PLACE = phrase("bridges.no_place", "Give the province or the district.")
_HALF_POSITION = phrase("bridges.half_position", "Give both latitude and longitude, or neither.")
_PIER_COUNT = phrase("bridges.pier_count", "A bridge has 1 to {most} piers.")
_SAME_NAME = phrase("bridges.same_pier_name", "Another pier of this bridge is named {name}.")
TAKEN = phrase("bridges.reference_taken", "Another bridge has the reference {reference}.")
CHANGED = phrase("bridges.changed_meanwhile", "Someone else has changed this bridge since you opened it.")
GONE = phrase("bridges.gone", "This bridge or pier has been deleted.")


def batched(items: Iterable[Item], size: int) -> Iterator[list[Item]]:
    rest = iter(items)
    while batch := list(islice(rest, size)):
        yield batch


def read_bridge(raw: Any) -> Stated:
    """The clean statement. Raises `Refused` by path, such as `piers.2.section.bars` (from 1)."""
    if not isinstance(raw, Mapping):
        read_inputs(raw, ())  # refuses it in the usual words
    errors: Errors = {}
    try:
        bridge = _read_own({key: value for key, value in raw.items() if key != "piers"})
        shared = {"site": _site(bridge), "importance": bridge["importance"]}
    except Refused as refused:
        bridge, shared = {}, dict(_ANY_BRIDGE)
        errors |= refused.errors
    try:
        piers = _read_piers(raw.get("piers"), shared)
    except Refused as refused:
        errors |= refused.errors
    if errors:
        raise Refused(errors)
    return {**bridge, "piers": piers}


def _site(bridge: Stated) -> dict[str, Any]:
    return {key: bridge[key] for key in SITE_KEYS if key in bridge}


def _read_own(raw: Stated) -> Stated:
    errors: Errors = {}
    if not raw.get("province") and not raw.get("district"):
        errors["province"] = [_NO_PLACE()]
    if len(missing := [key for key in ("latitude", "longitude") if raw.get(key) is None]) == 1:
        errors[missing[0]] = [_HALF_POSITION()]
    try:
        bridge = read_inputs(raw, BRIDGE_FACTS)
        if "province" not in bridge:
            raise Refused.field("province", _NO_PLACE())
        spectrum({**_site(bridge), "periods_s": []})
    except Refused as refused:
        errors |= refused.errors
    if errors:
        raise Refused(errors)
    return bridge


def _read_piers(raw: Any, shared: Mapping[str, Any]) -> list[Stated]:
    items = read_list("piers", [] if raw is None else raw)
    if not 1 <= len(items) <= MOST_PIERS:
        raise Refused.field("piers", _PIER_COUNT(most=MOST_PIERS))
    piers, names = [], set()
    errors: Errors = {}
    for number, item in enumerate(items, 1):
        given = dict(item) if isinstance(item, Mapping) else item
        uid = given.pop("uid", None) if isinstance(given, dict) else None
        try:
            pier = read_inputs(given, PIER_FACTS)
            if fold(pier["name"]) in names:
                errors[f"piers.{number}.name"] = [_SAME_NAME(name=shown(pier["name"]))]
            names.add(fold(pier["name"]))
            read_pier({**_inputs(pier), **shared})
        except Refused as refused:
            errors |= refused.within(f"piers.{number}").errors
        else:
            piers.append({**pier, "uid": str(uid)} if uid else pier)
    if errors:
        raise Refused(errors)
    return piers


def _inputs(pier: Stated) -> dict[str, Any]:
    return {key: value for key, value in pier.items() if key not in ("name", "uid")}


def as_stated(bridge: Bridge) -> Stated:
    """What `save_bridge` would take to change nothing. Prefetch `piers` for many."""
    own = {key: value for key in _KEYS if (value := getattr(bridge, key)) not in (None, "", [])}
    piers = [{"uid": str(pier.uid), "name": pier.name, **pier.inputs} for pier in bridge.piers.all()]
    return {**own, "piers": piers}


def save_bridge(
    organisation: Organisation, raw: Any, bridge: Bridge | None = None, version: int | None = None
) -> Bridge:
    """Adds a bridge, or replaces `bridge` if it is still at `version` (when given). Raises `Refused`."""
    stated = read_bridge(raw)
    with transaction.atomic():
        own = _take_turn(organisation)
        if bridge and not (bridge := own.filter(pk=bridge.pk).first()):
            raise Refused.field("bridge", GONE())
        if bridge and version not in (None, bridge.version):
            raise Refused.field("version", CHANGED())
        if (holder := own.filter(reference=stated["reference"]).first()) and holder != bridge:
            raise Refused.field("reference", TAKEN(reference=shown(stated["reference"])))
        [saved] = _store([(bridge or Bridge(organisation=organisation), stated)])
        saved.refresh_from_db()
    return saved


def store_bridges(organisation: Organisation, bridges: Iterable[Stated]) -> list[Bridge]:
    """Adds or replaces, by reference, what `read_bridge` gave. The rows returned lack their summaries."""
    saved = []
    with transaction.atomic():
        own = _take_turn(organisation)
        for batch in batched(bridges, BATCH):
            latest = {stated["reference"]: stated for stated in batch}
            present = {each.reference: each for each in own.filter(reference__in=latest)}
            saved += _store(
                [
                    (present.get(key) or Bridge(organisation=organisation), each)
                    for key, each in latest.items()
                ]
            )
    return saved


@transaction.atomic
def hold_piers(
    organisation: Organisation, refused: Mapping[str, list[str]], accepted: Mapping[str, list[str]]
) -> None:
    """Both give piers' names by their bridge's reference. A refused row holds its bridge's verdict."""
    own = _take_turn(organisation)
    holding = Pier.objects.filter(bridge__in=own.filter(reference__in=accepted), held=True)
    references = {*refused, *holding.values_list("bridge__reference", flat=True)}
    bridges = own.filter(reference__in=references)
    if not bridges.lock():
        return
    rows = list(bridges.prefetch_related("piers"))
    for bridge in rows:
        names = refused.get(bridge.reference, [])
        held, released = set(map(fold, names)), set(map(fold, accepted.get(bridge.reference, [])))
        for pier in bridge.piers.all():
            pier.held = fold(pier.name) in held or (pier.held and fold(pier.name) not in released)
        bridge.leave_out([*bridge.left_out, *names], [pier.name for pier in bridge.piers.all()])
    _write(Bridge, rows, list(_LEFT_OUT))
    _write(Pier, [pier for bridge in rows for pier in bridge.piers.all()], ["held"])
    bridges.summarise()


@transaction.atomic
def release_piers(bridge: Bridge) -> None:
    """Someone has said that the stored piers are complete and right."""
    bridges = _take_turn(bridge.organisation).filter(pk=bridge.pk)
    bridges.update(left_out=[], left_out_count=0)
    bridge.piers.update(held=False)
    bridges.summarise()


def _take_turn(organisation: Organisation) -> BridgeQuerySet:
    Organisation.objects.select_for_update(no_key=True).get(pk=organisation.pk)
    return Bridge.objects.filter(organisation=organisation)


def _store(pairs: Sequence[tuple[Bridge, Stated]]) -> list[Bridge]:
    keys = Bridge.objects.filter(pk__in=[bridge.pk for bridge, _ in pairs if bridge.pk]).lock()
    present: dict[int, list[Pier]] = defaultdict(list)
    for pier in Pier.objects.filter(bridge__in=keys):
        present[pier.bridge_id].append(pier)
    for bridge, stated in pairs:
        for key in _KEYS:
            # A sample stays marked unless the statement says otherwise.
            empty = bridge.invented if key == "invented" else Bridge._meta.get_field(key).get_default()  # type: ignore[union-attr]
            setattr(bridge, key, stated.get(key, empty))
        bridge.search_text = search_text(f"{bridge.reference} {bridge.route}", stated)
        bridge.leave_out(bridge.left_out, [pier["name"] for pier in stated["piers"]])
        bridge.version += bool(bridge.pk)
    bridges = [bridge for bridge, _ in pairs]
    measure(bridges)
    _write(Bridge, bridges, [*_KEYS, *UNMEASURED, *_LEFT_OUT, "search_text", "version"])
    piers = [pier for bridge, stated in pairs for pier in _piers(bridge, stated["piers"], present[bridge.pk])]
    kept = {pier.pk for pier in piers}
    for dropped in batched(
        (pier.pk for each in present.values() for pier in each if pier.pk not in kept), BATCH
    ):
        Pier.objects.filter(pk__in=dropped).delete()
    _write(Pier, piers, ["position", "name", "inputs", "digest", "held"])
    Bridge.objects.filter(pk__in=[bridge.pk for bridge in bridges]).summarise()
    return bridges


def _write(model: Any, rows: Sequence[Bridge | Pier], columns: list[str]) -> None:
    """An upsert, since `bulk_update` spends milliseconds on each row."""
    model.objects.bulk_create(rows, BATCH, update_conflicts=True, update_fields=columns, unique_fields=["pk"])


def _piers(bridge: Bridge, stated: list[Stated], present: list[Pier]) -> list[Pier]:
    by_uid = {str(pier.uid): pier for pier in present}
    matched = [by_uid.pop(each.get("uid", ""), None) for each in stated]
    by_name = {pier.name: pier for pier in by_uid.values()}
    piers = []
    for position, (each, match) in enumerate(zip(stated, matched, strict=True), 1):
        pier = match or by_name.get(each["name"]) or Pier()
        pier.held = pier.held and pier.inputs == _inputs(each)
        pier.bridge, pier.position, pier.name, pier.inputs = bridge, position, each["name"], _inputs(each)
        pier.digest = _digest(pier.calculator_input)
        piers.append(pier)
    return piers


def _digest(given: dict[str, Any]) -> str:
    return hashlib.sha256(orjson.dumps(_as_floats(given), option=orjson.OPT_SORT_KEYS)).hexdigest()


def _as_floats(value: Any) -> Any:
    """So that 8 and 8.0 are the same input."""
    if isinstance(value, dict):
        return {key: _as_floats(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_as_floats(item) for item in value]
    return float(value) if isinstance(value, int) else value


@transaction.atomic
def delete_bridges(bridges: BridgeQuerySet) -> None:
    """With their piers, results and photos. Issued reports stay."""
    for keys in batched(bridges.lock(), BATCH):
        for photo in BridgePhoto.objects.filter(bridge__in=keys):
            transaction.on_commit(partial(remove_files, photo), robust=True)
        Bridge.objects.filter(pk__in=keys).delete()
