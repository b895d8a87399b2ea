"""The one error that bad input raises."""

from codes.wording import Message, render


class Refused(ValueError):
    """Input that cannot be used, with the reasons by field."""

    def __init__(self, errors: dict[str, list[Message]]) -> None:
        super().__init__(errors)
        self.errors = errors

    @classmethod
    def field(cls, name: str, why: Message) -> "Refused":
        return cls({name: [why]})

    def within(self, path: str) -> "Refused":
        """The same reasons, for fields that lie inside the object at `path`."""
        return Refused({f"{path}.{name}": reasons for name, reasons in self.errors.items()})

    def by_field(self, language: str = "en") -> dict[str, list[str]]:
        return {name: [render(why, language) for why in reasons] for name, reasons in self.errors.items()}

    def summary(self, language: str = "en") -> str:
        return "; ".join(f"{name}: {' '.join(why)}" for name, why in self.by_field(language).items())

    def __str__(self) -> str:
        return self.summary()
