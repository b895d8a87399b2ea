"""Turn an export of KoboToolbox, ODK Central or ODK Briefcase into a plain table of facts."""

import base64
import hashlib
import re

from codes.facts import FACTS
from codes.facts.headers import match_header
from codes.wording import Message, phrase
from screening.files.kobo.answers import picked, selected, split_point, with_decimal_point
from screening.files.kobo.headers import lay_out, tool_of
from screening.files.kobo.repeats import ITEM
from screening.files.layout import has_total_label
from screening.files.mapping import SURVEYED_ON, SURVEYOR

_EXPORT = phrase("kobo.export", "Read as an export of {tool}.")
_POSITION = phrase("kobo.position", "Positions come from “{header}”.")
_CONTESTED = phrase("kobo.contested", "These columns compete for one fact, so choose among them: {headers}.")
_REJECTED = phrase("kobo.rejected", "Submissions left out because they were rejected in review: {count:,}.")
_ENCRYPTED = phrase("kobo.encrypted", "Submissions left out because they are still encrypted: {count:,}.")
_AND = phrase("kobo.and", "{first} {second}")

_REVIEW = ("_validation_status", "_submission__validation_status", "ReviewState")
_REJECTIONS = {"rejected", "not approved", "validation_status_not_approved", "ไม่อนุมัติ", "ไม่ได้รับการอนุมัติ"}
# Renamed, so that our own export of these extra columns is not taken for one of theirs.
_KEPT = {
    "submitted_at": ("_submission_time", "SubmissionDate"),
    "submitted_by": ("_submitted_by", "SubmitterName"),
    "review_state": _REVIEW,
}
# What the tool recorded, where the form does not ask.
_VISIT = {
    SURVEYOR: ("username", *_KEPT["submitted_by"]),
    SURVEYED_ON: ("today", "start", *_KEPT["submitted_at"]),
}
_UUIDS = ("KEY", "meta/rootUuid", "_uuid", "meta/instanceID", "meta-instanceID", "instanceID")
_CLOCK = re.compile(r"(\d\d?):(\d\d)")
_DAY_COUNT = re.compile(r"\d{5}[.,](\d+)")
_KOBO_OWN = re.compile(r"_(id|uuid|index|submission_time|validation_status)", re.IGNORECASE)
_PICKED_KINDS = ("boolean", "choice")


class Adapter:
    """`cells` gives a row under `headers`: all empty for a submission that is left out."""

    def __init__(self, headers: list[str], tool: str) -> None:
        self._tool, self._given = tool, headers
        self._index = {header: index for index, header in enumerate(headers)}
        self._layout = layout = lay_out(headers, tool)
        self._extra = sorted(layout.others + layout.contested)
        named = filter(None, map(match_header, layout.ungrouped.values()))
        asked = {match.key for match in named}
        self._kept = {
            name: sources
            for name, sources in (_KEPT | _VISIT).items()
            if name not in {*self._index, *asked} and self._index.keys() & sources
        }
        keys = [*layout.facts, *layout.options]
        if self._index.keys() & {"_id", *_UUIDS}:
            keys.insert(0, "reference")
        if layout.point:
            keys += ["latitude", "longitude", "position_accuracy_m"]
        self._keys = list(dict.fromkeys(keys))
        self._left_out = {_REJECTED: 0, _ENCRYPTED: 0}
        self.headers = [
            *(layout.ungrouped.get(layout.facts.get(key, -1), key) for key in self._keys),
            *(layout.ungrouped.get(index, headers[index]) for index in self._extra),
            *self._kept,
        ]

    @property
    def note(self) -> Message:
        """Read it after the rows: it counts the submissions that were left out."""
        more = [why(count=count) for why, count in self._left_out.items() if count]
        if self._layout.point:
            more.append(_POSITION(header=self._layout.point.name))
        if self._layout.contested:
            more.append(_CONTESTED(headers=[self._given[index] for index in self._layout.contested]))
        note = _EXPORT(tool=self._tool)
        for sentence in more:
            note = _AND(first=note, second=sentence)
        return note

    def cells(self, cells: list[str]) -> list[str]:
        """A row that is too short or too long stays so, for the reader to judge."""
        missing = len(self._given) - len(cells)
        plain = self._plain(cells + [""] * missing)
        return plain[:-1] if missing > 0 else plain + cells[len(self._given) :]

    def _plain(self, cells: list[str]) -> list[str]:
        if self._is_left_out(cells):
            return [""] * len(self.headers)
        answers = self._answers(cells)
        return [
            *(with_decimal_point(answers.get(key, "")) for key in self._keys),
            *(cells[index] for index in self._extra),
            *(self._first(cells, *sources) for sources in self._kept.values()),
        ]

    def _first(self, cells: list[str], *headers: str) -> str:
        texts = (cells[self._index[header]].strip() for header in headers if header in self._index)
        return next(filter(None, texts), "")

    def _is_left_out(self, cells: list[str]) -> bool:
        if self._first(cells, *_REVIEW).casefold() in _REJECTIONS:
            self._left_out[_REJECTED] += 1
        elif self._first(cells, "Status") in ("not decrypted", "missing encrypted form data"):
            self._left_out[_ENCRYPTED] += 1
        else:
            # Kobo puts a form's HXL tags in a row under the header.
            return all(cell.startswith("#") for cell in cells if cell)
        return True

    def _answers(self, cells: list[str]) -> dict[str, str]:
        answers = {
            key: picked(cells[index]) if FACTS[key].kind in _PICKED_KINDS else cells[index]
            for key, index in self._layout.facts.items()
        }
        for key in self._keys:
            if key in FACTS and FACTS[key].kind == "choices":
                ticks = {option: cells[index] for option, index in self._layout.options.get(key, {}).items()}
                answers[key] = selected(key, answers.get(key, ""), ticks)
        if not (answers.get("latitude", "") + answers.get("longitude", "")).strip():
            answers["latitude"], answers["longitude"], answers["position_accuracy_m"] = self._position(cells)
        if not answers.get("reference", "").strip():
            answers["reference"] = self._reference(cells)
        return answers

    def _position(self, cells: list[str]) -> tuple[str, str, str]:
        point = self._layout.point
        parts = {part: cells[index].strip() for part, index in point.parts.items()} if point else {}
        if parts.get("latitude") or parts.get("longitude"):
            return parts["latitude"], parts["longitude"], parts.get("accuracy", "")
        whole = parts.get("whole", "")
        # Unreadable text is either kept as an extra column, or handed on to be refused as a latitude.
        is_kept = not point or point.parts.get("whole") in self._extra
        return split_point(whole) or ("" if is_kept else whole, "", "")

    def _reference(self, cells: list[str]) -> str:
        """The same for a submission in every export, even after an edit.

        Central's KEY lasts. Kobo's `_uuid` changes with an edit and older exports lack `meta/rootUuid`, so
        its `_id` is used, with the time of day to tell servers apart: a spreadsheet rewrites dates.
        """
        number = self._first(cells, "_id").removesuffix(".0")
        minute = _minute_on_the_dial(self._first(cells, "_submission_time"))
        uuid = self._first(cells, *_UUIDS).removeprefix("uuid:")
        if not uuid and minute is None and (label := next(filter(has_total_label, cells), "")):
            # Someone's totals, which the reader knows by this label.
            return label
        identity = f"{number} {minute}" if number and minute is not None else uuid or number
        if not identity:
            return ""
        if item := self._first(cells, ITEM):
            identity = f"{identity} {item}"
        letters = base64.b32encode(hashlib.sha256(identity.encode(errors="replace")).digest()).decode()
        return f"XF-{letters[:5]}-{letters[5:10]}"


def _minute_on_the_dial(moment: str) -> int | None:
    """Of twelve hours, from a time as text or as a spreadsheet's count of days."""
    if clock := _CLOCK.search(moment):
        return int(clock[1]) % 12 * 60 + int(clock[2])
    if days := _DAY_COUNT.fullmatch(moment):
        return round(float(f"0.{days[1]}") * 86_400) // 60 % 720
    return None


def recognise(headers: list[str]) -> Adapter | None:
    headers = [header.strip() for header in headers]
    headers = [header.lower() if _KOBO_OWN.fullmatch(header) else header for header in headers]
    tool = tool_of(headers)
    return Adapter(headers, tool) if tool else None
