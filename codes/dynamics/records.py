"""Ground motions, read from PEER AT2 files or from columns of numbers."""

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
    r"(?<![a-z])(mm|cm|m|in|inch|inches|ft)(?:\s*(?:[/_p]|per)\s*|[ .·*]?(?=s(?:ec)?\s*\^?[-⁻]?[2²]))"
    r"s(?:ec)?(\s*(?:\^|\*\*|_)?[-⁻]?[2²]|[/_]?s(?:ec)?)?(?![a-z])"
)
_THAI_UNITS = {"ซม": "cm", "เซนติเมตร": "cm", "มม": "mm", "มิลลิเมตร": "mm", "เมตร": "m", "ม": "m"}
_THAI_UNIT = re.compile(rf"({'|'.join(_THAI_UNITS)})\.?\s*(?:/|ต่อ)\s*วินาที")
_NAMED_UNITS = {
    "g": re.compile(r"units? *(?:of|[:=]) *g\b|[(\[]g[)\]]|\bin g\b|_g\b|^\W*g\W*$|acc\w* g\b"),
    "cm/s2": re.compile(r"(?<![a-z])gals?\b"),
    "other": re.compile(
        r"% ?g\b|(?<![a-z])(?:[mu]g|mgal|counts?|volts?)\b|[µμ]g|\bg ?/ ?10|(?:milli|micro)-?g"
        r"|[(\[](?:mm|cm|m|in)[)\]]|units of (?:mm|cm|m)\s*$"
    ),
}
_TIME_HEADING = re.compile(r"\W*(?:time|t(?![a-z])|sec|เวลา)", re.I)
_ACCELERATION_HEADING = re.compile(r"\W*(?:(?:ground|horizontal)\W*)?(?:acc|ag?(?![a-z])|ความเร่ง)", re.I)
_SPACED_HEADING = re.compile(r"[^\s(\[]+(?:\s*[(\[][^)\]]*[)\]])?|[(\[][^)\]]*[)\]]")
_BRACKETED = re.compile(r"[(\[]\s*(?!(?:[nsewxylt]|[ns]-?[ns]|[ew]-?[ew]|h?\d+)\s*[)\]])[^)\]]+[)\]]", re.I)
# A header of "KEY: value" lines, as the Engineering Strong-Motion database writes, also describes the site.
_OTHER_KEY = re.compile(r"(?!\w*(?:UNIT|TYPE|QUANTITY)|ACC|VEL|DISP)[A-Z0-9_/^]+:")
_STATED_STEP = re.compile(
    rf"(?<![a-z])(?:dt|delta(?:[ _]?t)?|time[ _]?(?:step|interval)|sampl\w+[ _](?:interval|period))"
    rf"[ _]*[(\[]?(?:s(?:ec)?)?[)\]]?\s*[=:,;\t ]\s*({_NUMBER})(?![\d.]|,\d|\s*ms)",
    re.I,
)
_STATED_RATE = re.compile(
    rf"sampl\w+[ _](?:rate|freq[a-z]*)[ _]*[(\[]?(?:hz)?[)\]]?\s*[=:,;\t ]\s*({_NUMBER})(?![\d.]|,\d|\s*k)",
    re.I,
)
_ENDS_IN_A_NUMBER = re.compile(r"[\s,;][-+]?\d*[.,]?\d+(?:e[-+]?\d+)?\W*$", re.I)
_STATED_COUNT = re.compile(r"\b(?:NDATA|NPTS)\s*[=:]\s*(\d{1,12})", re.I)
# Components as PEER, SEED and K-NET name them.
_VERTICAL = r"(?:up|dwn|down|u-?d\d?|v|ver|vrt|vert|vertical|z|[behs][hlng]z|แนวดิ่ง)"
_VERTICAL_NAME = re.compile(
    rf"(?:[-_. ]{_VERTICAL}|(?-i:DWN))(?:\.\w+)?$|[_.][behs][hlng]z[_.]|vertical|แนวดิ่ง", re.I
)
_VERTICAL_LINE = re.compile(
    rf"(?:^\W*(?:stream|comp\w*|channel|dir\w*|orientation)\W+|,.*,\s*){_VERTICAL}\s*(?:\(.*\))?\s*$"
    r"|vertical (?:acc|comp)",
    re.I,
)
_VERTICAL_HEADING = re.compile(rf"(?<![a-z]){_VERTICAL}(?![a-z])", re.I)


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
    """A horizontal record, fit to be scaled. `unit` is for columns; AT2 is always in g.

    Refuses on "record", on "unit" if columns need one, and on "component" if it is vertical.
    """
    lines = _lines(text, "record")
    if _VERTICAL_NAME.search(name):
        raise Refused.field("component", why.VERTICAL())
    at = _header_line(lines)
    # A count on a line of its own heads a column.
    if at is None or _STATED_COUNT.fullmatch(lines[at].strip("# \t")):
        return read_columns(text, name, unit)
    _check_horizontal(lines[:at])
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


def read_columns(text: str, name: str = "", unit: str = "g", *, field: str = "record") -> Record:
    """Accelerations alone under a stated step, or beside times in seconds. `unit` is a key of UNITS."""
    if unit not in UNITS:
        raise Refused.field("unit", why.UNKNOWN_UNIT(units=list(UNITS)))
    header, numbers, rows = _table(text, field)
    _check_count(len(rows), field)
    lines, columns = [line for _, line in header], np.array(rows).T
    lines, headings = _headings(lines, len(columns))
    _check_horizontal(lines)
    promised = _STATED_COUNT.search("\n".join(lines))
    if promised and int(promised[1]) != len(rows):
        raise Refused.field(field, why.CUT_SHORT(promised=int(promised[1]), found=len(rows)))
    if len(columns) == 1:
        dt, at = _stated_step([*lines, *headings], field), 0
    else:
        time, at = _time_and_acceleration(headings, len(columns), numbers[0], field)
        if header and columns[0][0] != 0 and _ENDS_IN_A_NUMBER.search(header[-1][1]):
            # Not a heading after all, but the first row with its time spoilt.
            raise Refused.field(field, why.NOT_A_NUMBER(line=header[-1][0], value=shown(header[-1][1])))
        dt = _even_step(columns[time], np.array(numbers), field)
    heading = headings[at] if headings else ""
    if _VERTICAL_HEADING.search(heading) and not _OTHER_QUANTITY.search(heading.lower()):
        raise Refused.field("component", why.VERTICAL())
    labelled = _check_header([*(line for line in lines if not _OTHER_KEY.match(line)), heading], unit, field)
    if _BRACKETED.search(heading) and not _stated_units(heading.lower()):
        raise Refused.field(field, why.OTHER_UNIT(header=shown(heading), unit=unit))
    record = Record(name, dt, columns[at] / UNITS[unit])
    least, most = (1e-9, _STRONGEST) if labelled else (_WEAKEST_UNLABELLED, _STRONGEST_UNLABELLED)
    if not least <= record.pga_g <= most:
        raise Refused.field(field, why.UNLIKELY_PEAK(unit=unit, peak=record.pga_g))
    return record


def _table(text: str, field: str) -> tuple[list[tuple[int, str]], list[int], list[list[float]]]:
    """The header's numbered lines, then each row's line number and its values."""
    header: list[tuple[int, str]] = []
    numbers: list[int] = []
    rows: list[list[float]] = []
    for number, line in enumerate(_lines(text, field), start=1):
        cells = _cells(line)
        if not cells:
            continue
        if not rows and not _IS_NUMBER.fullmatch(cells[0]) and len(header) < _MOST_HEADER_LINES:
            header.append((number, line[:_LONGEST_HEADER_LINE]))
        elif line.startswith("#"):
            continue
        elif rows and len(cells) != len(rows[0]):
            raise Refused.field(field, why.RAGGED(line=number, found=len(cells), expected=len(rows[0])))
        else:
            numbers.append(number)
            rows.append([_number(cell, number, field) for cell in cells])
    return header, numbers, rows


def _headings(lines: list[str], width: int) -> tuple[list[str], list[str]]:
    """The header's other lines, and each column's heading. A row of units joins the names above it."""
    rows: list[list[str]] = []
    for line in reversed(lines[-2:]):
        line = line.lstrip("#% ")
        parts = re.split(r"[,;\t]", line) if re.search(r"[,;\t]", line) else _SPACED_HEADING.findall(line)
        cells = [bare for part in parts if (bare := part.strip('" '))]
        if len(cells) != width or re.search(r"[:=]", line):
            break
        rows.insert(0, cells)
        if any(map(_TIME_HEADING.match, cells)) and any(map(_ACCELERATION_HEADING.match, cells)):
            break
    return lines[: len(lines) - len(rows)], [" ".join(cells) for cells in zip(*rows, strict=True)]


def _time_and_acceleration(headings: list[str], width: int, line: int, field: str) -> tuple[int, int]:
    """Their columns. Past two columns, the headings must leave no doubt."""
    times = [at for at, heading in enumerate(headings) if _TIME_HEADING.match(heading)]
    if width == 2:
        return (1, 0) if times == [1] else (0, 1)
    found = [at for at, heading in enumerate(headings) if _ACCELERATION_HEADING.match(heading)]
    if len(times) != 1 or len(found) != 1:
        raise Refused.field(field, why.WHICH_COLUMNS(line=line, count=width))
    return times[0], found[0]


def _stated_step(lines: list[str], field: str) -> float:
    steps = {_number(step, 0, field) for line in lines for step in _STATED_STEP.findall(line)}
    rates = {_number(rate, 0, field) for line in lines for rate in _STATED_RATE.findall(line)}
    steps |= {1 / rate for rate in rates if rate}
    if not steps or max(steps) > 1.001 * min(steps):
        raise Refused.field(field, why.NO_STEP())
    return _checked_step(min(steps), field)


def _check_horizontal(header: list[str]) -> None:
    if any(_VERTICAL_LINE.search(line[:_LONGEST_HEADER_LINE]) for line in header):
        raise Refused.field("component", why.VERTICAL())


def _stated_units(words: str) -> set[str]:
    words = _THAI_UNIT.sub(lambda found: f" {_THAI_UNITS[found[1]]}/s", words)
    named = {name for name, pattern in _NAMED_UNITS.items() if pattern.search(words)}
    return named | {f"{length}/s{'2' if squared else ''}" for length, squared in _LENGTH_UNIT.findall(words)}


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
        stated = _stated_units(words)
        if _OTHER_QUANTITY.search(words) and unit not in stated:
            raise Refused.field(field, why.NOT_ACCELERATION(header=shown(line.strip())))
        if stated - {unit} or (not stated and re.search(r"units of|^\W*units?\s*[:=]\s*\S", words)):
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
