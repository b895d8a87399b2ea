"""Turn an export of KoboToolbox or ODK into a plain table of facts."""

from dataclasses import dataclass

from codes.wording import Message


@dataclass(frozen=True)
class Adapter:
    headers: list[str]
    note: Message

    def cells(self, cells: list[str]) -> list[str]:
        return cells


def recognise(headers: list[str]) -> Adapter | None:
    return None
