"""Ground motions, read from PEER AT2 files or from columns of time and acceleration."""

import csv
import re
from dataclasses import dataclass

import numpy as np

from codes.dynamics import record_wording as why
from codes.errors import Refused
from codes.facts.values import shown

GRAVITY = 9.81
# How many of each unit make one g.
UNITS = {"g": 1.0, "m/s2": GRAVITY, "cm/s2": 100 * GRAVITY, "mm/s2": 1000 * GRAVITY}
LONGEST_FILE = 5_000_000
MOST_POINTS = 200_000
SHORTEST_STEP_S, LONGEST_STEP_S = 0.0001, 0.1

_MOST_HEADER_LINES = 100
_LONGEST_HEADER_LINE = 300
# Peaks in g beyond which a wrong unit is far likelier than a real motion. Stricter where no unit is stated.
_STRONGEST, _STRONGEST_UNLABELLED, _WEAKEST_UNLABELLED = 10.0, 3.0, 0.002

_NUMBER = r"[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[ed][-+]?\d+)?"
_IS_NUMBER = re.compile(_NUMBER, re.I | re.A)
_COUNT_AFTER = re.compile(r"\bNPTS\s*[=:]\s*(\d{1,12})(?!\d|[.,]\d+\s*,)", re.I)
_STEP_AFTER = re.compile(rf"\bDT\s*[=:]\s*({_NUMBER})\s*(?:$|,(?!\d)|s(?:ec\w*)?\b)", re.I)
_NUMBERS_FIRST = re.compile(rf"\s*(\d{{1,12}})[\s,]+(?:({_NUMBER})[\s,]+)?NPTS\b", re.I)
# Fixed-width Fortran output leaves no space before a minus sign.
_RUN_TOGETHER = re.compile(r"(?<=\d)(?=-[\d.])")
_DESCRIBES_VALUES = re.compile(r"\bunits?\b|time (?:history|series)|^\W*(?:accel|veloc|displ)", re.I)
_OTHER_QUANTITY = re.compile(
    r"(?<![a-z])(?:vel(?:ocity|ocities)?|disp(?:l|lacements?)?)(?![a-z])|ความเร็ว|กระจัด"
)
_LENGTH_UNIT = re.compile(
    r"(?<![a-z])(mm|cm|m|in|inch|inches|ft)\s*[/_]\s*s(?:ec)?(\s*(?:\^|\*\*)?[2²]|/s(?:ec)?)?(?![a-z])"
)
_NAMED_UNITS = {
    "g": re.compile(r"units? *(?:of|[:=]) *g\b|[(\[]g[)\]]|\bin g\b|_g\b"),
    "cm/s2": re.compile(r"(?<![a-z])gals?\b"),
    "other": re.compile(
        r"% ?g\b|\bmg\b|\bg ?/ ?10|milli-?g|[(\[](?:mm|cm|m|in)[)\]]|units of (?:mm|cm|m)\s*$"
    ),
}


@dataclass(frozen=True, slots=True, eq=False)
class Record:
    name: str
    dt_s: float
    acceleration_g: np.ndarray

    def __post_init__(self) -> None:
        # One layout, so the loops compile once.
        values = np.require(self.acceleration_g, np.float64, ["C", "W", "A"])
        if values.ndim != 1 or len(values) < 2 or not np.isfinite(values).all() or not self.dt_s > 0:
            raise ValueError("A record needs a positive step and two or more finite values")
        object.__setattr__(self, "acceleration_g", values)

    @property
    def pga_g(self) -> float:
        return float(np.abs(self.acceleration_g).max())

    @property
    def duration_s(self) -> float:
        return self.dt_s * (len(self.acceleration_g) - 1)


def read_record(text: str, name: str = "", unit: str = "g") -> Record:
    """Either format, fit to be scaled. `unit` is for two columns; AT2 is always in g. Refuses on "record"."""
    if _header_line(_lines(text, "record")) is None:
        return read_two_column(text, name, unit)
    record = read_at2(text, name, field="record")
    if record.pga_g == 0:
        raise Refused.field("record", why.UNLIKELY_PEAK(unit="g", peak=0.0))
    return record


def read_at2(text: str, name: str = "", *, field: str = "at2") -> Record:
    """As many values as the header promises."""
    lines = _lines(text, field)
    at = _header_line(lines)
    if at is None:
        raise Refused.field(field, why.NO_HEADER())
    count, dt = _count_and_step(lines[at][:_LONGEST_HEADER_LINE], field)
    # The lines that name the earthquake and the station may hold any word.
    _check_header([line for line in lines[:at] if _DESCRIBES_VALUES.search(line)], "g", field)
    if any("NPTS" in line.upper() for line in lines[at + 1 :]):
        raise Refused.field(field, why.SEVERAL_RECORDS())

    cells: list[str] = []
    values: list[float] = []
    for number, line in enumerate(lines[at + 1 :], start=at + 2):
        if len(cells) == count:
            break
        found = _RUN_TOGETHER.sub(" ", line).replace(", ", " ").rstrip(",").split()[: count - len(cells)]
        values += [_number(cell, number, field) for cell in found]
        cells += found
    if len(cells) < count:
        raise Refused.field(field, why.CUT_SHORT(promised=count, found=len(cells)))
    if _is_cut_in_a_number(cells, text):
        raise Refused.field(field, why.CUT_IN_A_NUMBER(value=shown(cells[-1])))
    if count > 20 and np.allclose(np.diff(values[::2]), dt, rtol=0.05, atol=0):
        raise Refused.field(field, why.TIMES_IN_AT2())
    record = Record(name, dt, np.array(values))
    if record.pga_g > _STRONGEST:
        raise Refused.field(field, why.UNLIKELY_PEAK(unit="g", peak=record.pga_g))
    return record


def read_two_column(text: str, name: str = "", unit: str = "g", *, field: str = "record") -> Record:
    """Rows of time in seconds and acceleration, under any heading. `unit` is a key of UNITS."""
    if unit not in UNITS:
        raise Refused.field("unit", why.UNKNOWN_UNIT(units=list(UNITS)))
    header: list[str] = []
    above = (0, "")  # the heading's last line
    rows: list[tuple[int, float, float]] = []
    for number, line in enumerate(_lines(text, field), start=1):
        cells = _cells(line)
        if not cells:
            continue
        if not rows and not _IS_NUMBER.fullmatch(cells[0]) and len(header) < _MOST_HEADER_LINES:
            header.append(line)
            above = (number, line[:_LONGEST_HEADER_LINE])
        elif len(cells) == 2:
            rows.append((number, _number(cells[0], number, field), _number(cells[1], number, field)))
        elif not line.startswith("#"):
            raise Refused.field(field, why.NOT_TWO_COLUMNS(line=number))
    labelled = _check_header(header, unit, field)
    _check_count(len(rows), field)
    if rows[0][1] != 0 and re.search(r"[\s,;][-+]?\d*[.,]?\d+(?:e[-+]?\d+)?\W*$", above[1], re.I):
        # Not a heading after all, but the first row with its time spoilt.
        raise Refused.field(field, why.NOT_A_NUMBER(line=above[0], value=shown(above[1])))
    numbers, times, values = np.array(rows).T
    record = Record(name, _even_step(times, numbers, field), values / UNITS[unit])
    least, most = (1e-9, _STRONGEST) if labelled else (_WEAKEST_UNLABELLED, _STRONGEST_UNLABELLED)
    if not least <= record.pga_g <= most:
        raise Refused.field(field, why.UNLIKELY_PEAK(unit=unit, peak=record.pga_g))
    return record


def _lines(text: str, field: str) -> list[str]:
    if len(text) > LONGEST_FILE:
        raise Refused.field(field, why.TOO_LONG(most=LONGEST_FILE))
    return text.lstrip("\ufeff").rstrip("\x1a").replace("−", "-").splitlines()


def _header_line(lines: list[str]) -> int | None:
    for at, line in enumerate(lines[:_MOST_HEADER_LINES]):
        start = line[:_LONGEST_HEADER_LINE]
        if _COUNT_AFTER.search(start) or _NUMBERS_FIRST.match(start):
            return at
    return None


def _count_and_step(line: str, field: str) -> tuple[int, float]:
    if promised := _COUNT_AFTER.search(line):
        found = _STEP_AFTER.search(line)
        count, step = promised[1], found[1] if found else None
    else:
        count, step = _NUMBERS_FIRST.findall(line)[0]
    _check_count(int(count), field)
    return int(count), _checked_step(float((step or "0").lower().replace("d", "e")), field)


def _check_count(count: int, field: str) -> None:
    if not 2 <= count <= MOST_POINTS:
        raise Refused.field(field, why.BAD_COUNT(most=MOST_POINTS, count=count))


def _checked_step(dt: float, field: str) -> float:
    if not SHORTEST_STEP_S <= dt <= LONGEST_STEP_S:
        raise Refused.field(field, why.BAD_STEP(least=SHORTEST_STEP_S, most=LONGEST_STEP_S))
    return dt


def _check_header(lines: list[str], unit: str, field: str) -> bool:
    """Refuse a header that names another quantity or unit. True if it confirms the unit."""
    confirmed = False
    for line in lines:
        words = line[:_LONGEST_HEADER_LINE].lower()
        stated = {name for name, pattern in _NAMED_UNITS.items() if pattern.search(words)}
        stated |= {f"{length}/s{'2' if squared else ''}" for length, squared in _LENGTH_UNIT.findall(words)}
        if _OTHER_QUANTITY.search(words) and unit not in stated:
            raise Refused.field(field, why.NOT_ACCELERATION(header=shown(line.strip())))
        if stated - {unit} or (not stated and "units of" in words):
            raise Refused.field(field, why.OTHER_UNIT(header=shown(line.strip()), unit=unit))
        confirmed |= bool(stated)
    return confirmed


def _cells(line: str) -> list[str]:
    """Beside a semicolon, a tab or a bare space, a comma can only be a decimal mark."""
    line = line.strip().strip(",;")
    if ";" in line or "\t" in line or re.fullmatch(r"\S*[^\s,] +[^\s,]\S*", line):
        cells = line.replace(";", " ").replace(",", ".").split()
    elif line.count('"') >= 2:
        cells = [cell.replace(",", ".") for cell in next(csv.reader([line[:_LONGEST_HEADER_LINE]]))]
    else:
        cells = line.replace(",", " ").split()
    return [bare for cell in cells if (bare := cell.strip('" '))]


def _number(cell: str, line: int, field: str) -> float:
    if _IS_NUMBER.fullmatch(cell):
        value = float(cell.lower().replace("d", "e"))
        if abs(value) < 1e100:
            return value
    raise Refused.field(field, why.NOT_A_NUMBER(line=line, value=shown(cell)))


def _is_cut_in_a_number(cells: list[str], text: str) -> bool:
    """A download that stops inside ".25E-03" would leave a value a thousand times too large."""
    if not text.endswith(cells[-1]) or float(cells[-1].lower().replace("d", "e")) == 0:
        return False
    *others, last = (len(cell.lower().partition("e")[2]) for cell in cells[-20:])
    return last < min(others)


def _even_step(times: np.ndarray, line_numbers: np.ndarray, field: str) -> float:
    dt = float(times[-1] - times[0]) / (len(times) - 1)
    steps = np.diff(times)
    # Printed times are rounded, so each may stray a little, but never add up to a drift.
    strays = np.abs(times - times[0] - dt * np.arange(len(times)))[1:]
    for uneven in (np.abs(steps - np.median(steps)) > 0.3 * abs(dt), strays > 0.15 * abs(dt)):
        if uneven.any():
            raise Refused.field(field, why.UNEVEN(line=int(line_numbers[uneven.argmax() + 1])))
    return _checked_step(float(f"{dt:.9g}"), field)
