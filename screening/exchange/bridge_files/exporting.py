"""Write bridges as one row for each pier. Reading passes over the `result_` columns."""

from collections.abc import Callable, Iterable, Iterator
from typing import IO, Any

from django.db.models import Prefetch
from django.utils import timezone

from codes.thailand.places import DISTRICTS, PROVINCES
from screening.bridges.models import Bridge, BridgeQuerySet, Pier
from screening.bridges.saving import BATCH, batched
from screening.exchange.bridge_files.columns import COLUMNS, OF_BRIDGE, PIER
from screening.files.json_writing import point_feature, write_features
from screening.files.kobo.xlsform import district_label
from screening.files.spreadsheets import write_rows, write_sheet

Cells = dict[str, Any]

RESULTS = ("dcr", "dcr_axial", "dcr_flexure", "dcr_shear", "governing", "adequate", "brittle")
HEADERS = [*COLUMNS, "result_state", *(f"result_{name}" for name in RESULTS)]


def pier_rows(bridges: BridgeQuerySet, language: str) -> Iterator[Cells]:
    piers = Prefetch("piers", Pier.objects.with_results())
    # By keys, since no cursor may stay open while a job reports its progress.
    for keys in batched(list(bridges.order_by("pk").values_list("pk", flat=True)), BATCH):
        for bridge in Bridge.objects.filter(pk__in=keys).order_by("pk").prefetch_related(piers):
            own = {key: getattr(bridge, key) for key in OF_BRIDGE} | {
                "province": PROVINCES[bridge.province].name(language),
                "district": bridge.district and district_label(DISTRICTS[bridge.district], language),
            }
            for pier in bridge.piers.all():
                result = pier.current_result
                values = own | pier.inputs | pier.inputs["section"] | {PIER: pier.name}
                values |= {f"result_{name}": getattr(result, name, None) for name in RESULTS}
                values["result_state"] = pier.state
                yield {header: _cell(values.get(header)) for header in HEADERS}


def _cell(value: Any) -> Any:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, list):
        return ";".join(map(repr, value)) or None
    return None if value == "" else value


def _write_csv(out: IO[bytes], rows: Iterable[Cells]) -> None:
    write_rows(out, HEADERS, (row.values() for row in rows))


def _write_xlsx(out: IO[bytes], rows: Iterable[Cells]) -> None:
    write_sheet(out, "piers", HEADERS, (list(row.values()) for row in rows))


def _write_geojson(out: IO[bytes], rows: Iterable[Cells]) -> None:
    """Each pier is at its bridge's position."""
    write_features(out, (point_feature(row.pop("longitude"), row.pop("latitude"), row) for row in rows))


WRITERS: dict[str, Callable[[IO[bytes], Iterable[Cells]], None]] = {
    "xlsx": _write_xlsx,
    "csv": _write_csv,
    "geojson": _write_geojson,
}


def count_piers(bridges: BridgeQuerySet) -> int:
    return Pier.objects.filter(bridge__in=bridges).count()


def file_name(format: str) -> str:
    return f"quakescreen-bridges-{timezone.localdate()}.{format}"
