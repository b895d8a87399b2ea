"""The storey model as a form. A field is named by its value's path, such as `x.storeys.2.mass_t` (from 1)."""

from copy import deepcopy
from typing import Any

from django import forms
from django.core.exceptions import NON_FIELD_ERRORS
from django.http import QueryDict
from django.utils.translation import gettext as _

from codes.errors import Refused
from codes.fragility.simulate import read_model
from screening.accounts.models import User
from screening.analysis.fragility.forms import SuiteForm
from screening.analysis.models import STATES
from screening.core.language import current_language

Model = dict[str, Any]

# A storey has one height and one mass, whichever way it sways.
SHARED = ("height_m", "mass_t")
SPRING_FIELDS = ("d1", "f1", "d2", "f2", "d3", "f3")


class ModelForm(SuiteForm):
    """A number that is not sent keeps its value, so that a tall building's form need send only changes."""

    revision = forms.UUIDField(widget=forms.HiddenInput)

    def __init__(self, user: User, base: Model, data: QueryDict | None, **options: Any) -> None:
        super().__init__(user, None if data is None else data.dict(), **options)
        self.base = base
        # The fields that an error about each path belongs to.
        self.names_at: dict[str, list[str]] = {}
        count = len(base["x"]["storeys"])
        self.storeys = [self._storey(number) for number in range(1, count + 1)]

    def _number(self, name: str, label: str, value: float | None, path: str, required: bool = True) -> str:
        text = "" if value is None else repr(value)
        attributes = {"inputmode": "decimal", "data-initial": text, "aria-label": label}
        self.fields[name] = forms.FloatField(
            label=label, initial=text, required=required, widget=forms.TextInput(attributes)
        )
        if self.is_bound:
            self.data.setdefault(name, text)  # type: ignore[attr-defined]
        self.names_at.setdefault(path, []).append(name)
        return name

    def _storey(self, number: int) -> dict[str, Any]:
        title, storey = _("Storey %(number)s") % {"number": number}, self.base["x"]["storeys"][number - 1]
        shared = []
        for key, label in zip(SHARED, (_("Height (m)"), _("Mass (t)")), strict=True):
            path = f"x.storeys.{number}.{key}"
            shared.append((label, self._number(path, f"{title}, {label}", storey[key], path)))
            self.names_at[f"y.storeys.{number}.{key}"] = [path]
        ways = [self._way(way, number, f"{title}, {way.upper()}") for way in ("x", "y")]
        return {"title": title, "shared": shared, "names": [name for _label, name in shared], "ways": ways}

    def _way(self, way: str, number: int, title: str) -> dict[str, Any]:
        springs: list[dict[str, Any]] = []
        limits = []
        for place, spring in enumerate([*self.base[way]["storeys"][number - 1]["springs"], None], 1):
            label = _("Spring %(number)s") % {"number": place} if spring else _("New spring")
            path = f"{way}.storeys.{number}.springs.{place}"
            values = [value for point in spring["points"] for value in point] if spring else [None] * 6
            names = [
                self._number(f"{path}.{key}", f"{title}, {label}, {_about(key)}", value, path, required=False)
                for key, value in zip(SPRING_FIELDS, values, strict=True)
            ]
            filled = any(self.data.get(name) for name in names)
            springs.append({"label": label, "spring": spring, "names": names, "filled": filled})
        self.names_at[f"{way}.storeys.{number}"] = springs[0]["names"]
        path = f"{way}.drift_limits.{number}"
        for state in STATES:
            name, value = f"{path}.ds{state}", self.base[way]["drift_limits"][number - 1][f"ds{state}"]
            label = f"{title}, " + _("Drift limit") + f" DS{state}"
            limits.append((f"DS{state}", self._number(name, label, value, name)))
        self.names_at[path] = [name for _label, name in limits]
        return {"way": way, "springs": springs, "limits": limits, "names": self.names_at[path]}

    def clean(self) -> None:
        model = deepcopy(self.base)
        # Removing a spring moves those after it, and errors name a spring by where it ends up.
        names_at = dict(self.names_at)
        for number, layout in enumerate(self.storeys):
            for each in layout["ways"]:
                way = model[each["way"]]
                storey = way["storeys"][number]
                for key, (_label, name) in zip(SHARED, layout["shared"], strict=True):
                    storey[key] = self.cleaned_data.get(name)
                for state, (_label, name) in zip(STATES, each["limits"], strict=True):
                    way["drift_limits"][number][f"ds{state}"] = self.cleaned_data.get(name)
                kept = [(row, spring) for row in each["springs"] if (spring := self._spring(row))]
                storey["springs"] = [spring for _row, spring in kept]
                for place, (row, _spring) in enumerate(kept, 1):
                    names_at[f"{each['way']}.storeys.{number + 1}.springs.{place}"] = row["names"]
        if self.errors.keys() - {"suite"}:
            return
        try:
            self.model = read_model(model)
        except Refused as refusal:
            for path, reasons in refusal.by_field(current_language()).items():
                name, why = _first_field(path.removeprefix("model."), names_at), " ".join(reasons)
                # Both directions give the same reason about a height or a mass.
                if why not in self.errors.get(name or NON_FIELD_ERRORS, ()):
                    self.add_error(name, why)

    def _spring(self, row: dict[str, Any]) -> dict[str, Any] | None:
        """None if its six numbers are blank, which removes it."""
        if not any(self.data[name].strip() for name in row["names"]):
            return None
        for name in row["names"]:
            if not self.data[name].strip():
                self.add_error(name, _("Give all six numbers, or clear them all to remove the spring."))
        values = [self.cleaned_data.get(name) for name in row["names"]]
        return (row["spring"] or {}) | {"points": [values[0:2], values[2:4], values[4:6]]}


def _about(key: str) -> str:
    return (_("Displacement (m)") if key[0] == "d" else _("Force (kN)")) + f" {key[1]}"


def _first_field(path: str, names_at: dict[str, list[str]]) -> str | None:
    while path and path not in names_at:
        path = path.rpartition(".")[0]
    return names_at[path][0] if path else None
