"""ShakeMap's files: grid.xml of versions 3.5 and 4, plain or compressed, and rupture.json."""

import gzip
import io
import warnings
import zipfile
import zlib
from dataclasses import dataclass
from typing import IO, Any, NamedTuple
from xml.etree.ElementTree import Element, ParseError

import numpy as np
from defusedxml.ElementTree import fromstring

from codes.calculators import parse_json
from codes.errors import Refused
from codes.shaking.sources import MEASURED_TAU, read_shaking
from codes.shaking.spectra import Array, PeriodScale, Shaking, Sites
from codes.wording import Message, phrase

LARGEST_MB, MOST_POINTS = 64, 1_000_000
PERIODS_S = {"PGA": 0.0, "PSA03": 0.3, "PSA10": 1.0, "PSA30": 3.0}
USUAL_SIGMA = 0.5  # our own decision, for a grid with no STDPGA
_PERCENT_OF_G = ("pctg", "%g")
_LEAST_G, _MOST_G, _MOST_SIGMA = 1e-6, 20, 3
_MECHANISMS = {"SS": "strike_slip", "NM": "normal", "RS": "reverse"}

_TOO_LARGE = phrase("shakemap.too_large", "The file holds more than {most} MB.")
_DAMAGED = phrase("shakemap.damaged", "The compressed file is damaged, or holds no single grid.xml.")
_NOT_A_GRID = phrase("shakemap.not_a_grid", "This is not a whole ShakeMap grid.xml or rupture.json.")
_TOO_MANY = phrase("shakemap.too_many", "The grid has {count:,} points; it may have 4 to {most:,}.")
_NO_COLUMN = phrase("shakemap.no_column", "The grid lacks these columns: {names}.")
_UNITS = phrase("shakemap.units", "The column {name} is not in percent of g.")
_BAD_ROWS = phrase("shakemap.bad_rows", "The grid's rows are not {count:,} evenly spaced points of numbers.")
_BAD_VALUE = phrase("shakemap.bad_value", "Row {row:,} of the grid has an impossible {name}.")


@dataclass(frozen=True)
class Grid:
    edges: Array  # west, south, east, north
    values: Array  # by row from the south and column from the west: the accelerations in g, then σ

    def at(self, sites: Sites, periods_s: Array) -> Shaking:
        """Between the four nearest points. Past the longest period, shaking falls as 1 / T."""
        west, south, east, north = self.edges
        rows, columns, _ = self.values.shape
        x, y = (sites.longitude - west) / (east - west), (sites.latitude - south) / (north - south)
        inside = (x >= 0) & (x <= 1) & (y >= 0) & (y <= 1)
        x, y = np.where(inside, x, 0) * (columns - 1), np.where(inside, y, 0) * (rows - 1)
        column, row = np.minimum(x.astype(int), columns - 2), np.minimum(y.astype(int), rows - 2)
        across, up = (x - column)[:, None], (y - row)[:, None]
        below, above = (
            self.values[line, column] * (1 - across) + self.values[line, column + 1] * across
            for line in (row, row + 1)
        )
        here = below * (1 - up) + above * up
        tabulated = np.array(list(PERIODS_S.values()))
        log_sa = PeriodScale(tabulated, periods_s).read(np.log(np.maximum(here[:, :-1], _LEAST_G)))
        log_sa -= np.log(np.maximum(periods_s / tabulated[-1], 1))
        log_sa[~inside] = np.nan
        return Shaking(
            log_sa, np.broadcast_to(here[:, -1:], log_sa.shape), np.full_like(log_sa, MEASURED_TAU)
        )

    def packed(self) -> bytes:
        out = io.BytesIO()
        np.savez_compressed(out, edges=self.edges, values=self.values)
        return out.getvalue()

    @classmethod
    def unpack(cls, packed: bytes) -> "Grid":
        return cls(**np.load(io.BytesIO(packed)))


class ShakeMap(NamedTuple):
    name: str
    shaking: dict[str, Any]  # as `read_shaking` gives it, or {"grid": what the file says of its earthquake}
    grid: Grid | None


def read_shakemap(file: IO[bytes]) -> ShakeMap:
    """Raises `Refused`."""
    content = _content(file)
    if content.lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"{"):
        return _rupture(content)
    try:
        root = fromstring(content)
        del content
        size, event = (_child(root, name).attrib for name in ("grid_specification", "event"))
        grid = _grid(root, int(size["nlon"]), int(size["nlat"]))
    except Refused:
        raise
    except (ParseError, ValueError, LookupError):
        raise _refusal(_NOT_A_GRID()) from None
    about = {key: event.get(key, "")[:50] for key in ("event_id", "magnitude", "event_timestamp")}
    return ShakeMap(event.get("event_description", "")[:200], {"grid": about}, grid)


def _content(file: IO[bytes]) -> bytes:
    start, most = file.read(2), LARGEST_MB * 2**20
    file.seek(0)
    try:
        if start == b"PK":
            with zipfile.ZipFile(file) as archive:
                names = [name for name in archive.namelist() if not name.startswith("__MACOSX")]
                [name] = [name for name in names if name.endswith("grid.xml")] or names
                with archive.open(name) as member:
                    content = member.read(most + 1)
        else:
            content = (gzip.GzipFile(fileobj=file, mode="rb") if start == b"\x1f\x8b" else file).read(
                most + 1
            )
    except (OSError, EOFError, ValueError, RuntimeError, zipfile.BadZipFile, zlib.error):
        raise _refusal(_DAMAGED()) from None
    if len(content) > most:
        raise _refusal(_TOO_LARGE(most=LARGEST_MB))
    return content


def _rupture(content: bytes) -> ShakeMap:
    match parse_json(content):
        case {"metadata": {"mag": magnitude} as about, "features": [_, *_] as features}:
            given = {"magnitude": magnitude, "mechanism": _MECHANISMS.get(str(about.get("mech")))}
        case _:
            raise _refusal(_NOT_A_GRID())
    match features:
        case [{"geometry": {"type": "Point", "coordinates": [longitude, latitude, *_]}}]:
            given |= {"latitude": latitude, "longitude": longitude}  # its extent is not yet known
        case _:
            given["geometry"] = {"type": "FeatureCollection", "features": features}
    name = "".join(filter(str.isprintable, str(about.get("locstring") or "")[:200]))
    return ShakeMap(name, read_shaking({"earthquake": given}), None)


def _grid(root: Element, columns: int, rows: int) -> Grid:
    count = columns * rows
    if min(columns, rows) < 2 or count > MOST_POINTS:
        raise _refusal(_TOO_MANY(count=count, most=MOST_POINTS))
    fields = {each.attrib["name"].upper(): each.attrib for each in root.findall("{*}grid_field")}
    names = ["LON", "LAT", *PERIODS_S]
    if missing := [name for name in names if name not in fields]:
        raise _refusal(_NO_COLUMN(names=missing))
    for name in PERIODS_S:
        if fields[name].get("units") not in _PERCENT_OF_G:
            raise _refusal(_UNITS(name=name))
    names += ["STDPGA"] * ("STDPGA" in fields)
    places = [range(len(fields)).index(int(fields[name]["index"]) - 1) for name in names]
    lines = (_child(root, "grid_data").text or "").strip().splitlines()
    uneven = _refusal(_BAD_ROWS(count=count))
    if len(lines) != count:
        raise uneven
    try:
        with warnings.catch_warnings(action="ignore"):  # of blank lines, which the shape shows
            table = np.loadtxt(lines, ndmin=2, comments=None).reshape(count, len(fields))[:, places]
    except ValueError:
        raise uneven from None

    table[:, 2:6] /= 100
    limits = [(-360, 360), (-90, 90), *[(0, _MOST_G)] * len(PERIODS_S), (0, _MOST_SIGMA)]
    for name, values, (least, most) in zip(names, table.T, limits, strict=False):
        if not (possible := (values >= least) & (values <= most)).all():
            raise _refusal(_BAD_VALUE(row=int(possible.argmin()) + 1, name=name))
    first, last = table[:, :2].min(axis=0), table[:, :2].max(axis=0)
    if (last - first < 1e-6).any():
        raise uneven
    column, row = np.rint((table[:, :2] - first) / (last - first) * (columns - 1, rows - 1)).astype(int).T
    if len(np.unique(row * columns + column)) != count:
        raise uneven
    values = np.full((rows, columns, len(PERIODS_S) + 1), USUAL_SIGMA, np.float32)
    values[row, column, : len(names) - 2] = table[:, 2:]
    return Grid(np.concatenate([first, last]), values)


def _child(root: Element, name: str) -> Element:
    return root.findall(f"{{*}}{name}")[0]


def _refusal(why: Message) -> Refused:
    return Refused.field("file", why)
