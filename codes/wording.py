"""Text that reads in Thai or English. The English is beside the code; the Thai is in the catalogue.

A result holds messages (a phrase's key and its values), not finished sentences, so one stored result reads
in either language. Stored results name these keys: reword a phrase freely, but never remove a key or give it
a new placeholder.
"""

from dataclasses import dataclass
from typing import Any

from codes.translations import thai

LANGUAGES = ("th", "en")
KEY = "$"

Message = dict[str, Any]

_phrases: dict[str, "Phrase"] = {}


@dataclass(frozen=True, slots=True)
class Phrase:
    key: str
    en: str

    @property
    def th(self) -> str:
        return thai().pgettext(self.key, self.en)

    def __call__(self, **values: Any) -> Message:
        """A message. Values are JSON scalars, other messages, or lists of those."""
        values[KEY] = self.key
        return values

    def text(self, language: str) -> str:
        return self.th if language.startswith("th") else self.en


def phrase(key: str, en: str) -> Phrase:
    """Declare a phrase. The text is a `str.format` template, and the key is its `msgctxt`."""
    declared = Phrase(key, en)
    if _phrases.setdefault(key, declared) != declared:
        raise ValueError(f"Two phrases share the key {key!r}")
    return declared


def declared_phrases() -> list[Phrase]:
    return list(_phrases.values())


def render(message: Message, language: str) -> str:
    values = {name: _render_value(value, language) for name, value in message.items() if name != KEY}
    return _phrases[message[KEY]].text(language).format_map(values)


def localise(value: Any, language: str) -> Any:
    """A copy of a JSON-like value with each message replaced by its text."""
    if isinstance(value, dict):
        if KEY in value:
            return render(value, language)
        return {name: localise(item, language) for name, item in value.items()}
    if isinstance(value, list | tuple):
        return [localise(item, language) for item in value]
    return value


def _render_value(value: Any, language: str) -> Any:
    if isinstance(value, dict):
        return render(value, language)
    if isinstance(value, list | tuple):
        return ", ".join(str(_render_value(item, language)) for item in value)
    return value
