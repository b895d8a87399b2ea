from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext as _

from codes.facts import FACTS, Facts
from codes.methods.ground_storey import DIRECTIONS
from codes.retrofit import (
    FIXES,
    MATERIALS,
    changed,
    fixes_for,
    room_for_wall,
    takes_walls,
    with_fewer_occupants,
)
from screening.core.language import current_language


class ChangesForm(forms.Form):
    """Only what this building's facts allow."""

    def __init__(self, query: QueryDict, facts: Facts) -> None:
        super().__init__(query)
        language = current_language()
        self.facts, self.fixes = facts, fixes_for(facts)
        for name in self.fixes:
            self.fields[name] = forms.BooleanField(
                label=FIXES[name].label.text(language),
                required=False,
                help_text=""
                if FIXES[name].applies_to(facts)
                else _("The survey does not say whether this is needed."),
            )
        # By field: the fact that it adds to, and the wall's thickness.
        self.walls: dict[str, tuple[str, float]] = {}
        for name, material in MATERIALS.items() if takes_walls(facts) else ():
            for way in DIRECTIONS:
                self.walls[f"{name}_{way}"] = material.key(way), material.thickness_m
                label = _("%(wall)s to add along %(way)s, %(cm)d cm thick (m)") % {
                    "wall": material.label.text(language),
                    "way": way.upper(),
                    "cm": round(100 * material.thickness_m),
                }
                self.fields[f"{name}_{way}"] = forms.FloatField(label=label, required=False, min_value=0)
        self.fields["occupants"] = forms.IntegerField(
            label=_("Limit the occupants to"),
            required=False,
            min_value=0,
            max_value=int(FACTS["occupants"].maximum or 0),
        )

    def clean(self) -> dict[str, Any]:
        for way in DIRECTIONS if self.walls else ():
            fields = [f"{name}_{way}" for name in MATERIALS if self.cleaned_data.get(f"{name}_{way}")]
            room = room_for_wall(self.facts, way)
            if sum(self.cleaned_data[field] for field in fields) > room:
                why = _("The plan has room for about %(metres)d m of new wall along %(way)s.")
                self.add_error(fields[-1], why % {"metres": room, "way": way.upper()})
        return self.cleaned_data

    def facts_after(self, with_walls: bool = True) -> Facts:
        given = self.cleaned_data
        walls = {key: given[name] * thick for name, (key, thick) in self.walls.items() if given.get(name)}
        after = changed(self.facts, filter(given.get, self.fixes), walls if with_walls else None)
        limit = given.get("occupants")
        return after if limit is None else with_fewer_occupants(after, limit)
