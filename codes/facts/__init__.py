"""What is known of a building: the one description behind the form, the API and the files."""

from codes.facts.model import Choice, Fact, Facts, Reading

__all__ = ["Choice", "Fact", "Facts", "Reading"]
