"""Each building type and finding has a drawing that is safe to serve and reads in any language."""

import re
from pathlib import Path
from xml.etree import ElementTree

import pytest

from codes.facts import FACTS

DRAWINGS = Path(__file__).parents[4] / "static/field/drawings"
SVG = "{http://www.w3.org/2000/svg}"

BUILDING_TYPES = [choice.value for choice in FACTS["building_type"].choices]
# Plan irregularity sums up the other plan findings, so it has nothing of its own to show.
FINDINGS = [key for key, fact in FACTS.items() if fact.kind == "boolean" and key != "plan_irregularity"]
NAMES = [*BUILDING_TYPES, *FINDINGS, "directions", "members"]

# Anything else could hold a script, a style, words or a link.
ELEMENTS = {SVG + name for name in ("svg", "g", "path", "pattern")}
ATTRIBUTES = {
    *("viewBox", "d", "transform", "id", "width", "height", "patternUnits", "fill", "fill-rule"),
    *("stroke", "stroke-width", "stroke-linecap", "stroke-linejoin", "stroke-dasharray"),
}


def read_drawing(name):
    return ElementTree.parse(DRAWINGS / f"{name}.svg").getroot()


def test_every_type_and_finding_has_a_drawing_and_none_is_left_over():
    assert {path.name for path in DRAWINGS.iterdir()} == {f"{name}.svg" for name in NAMES}


def test_no_two_drawings_are_the_same():
    assert len({ElementTree.tostring(read_drawing(name)) for name in NAMES}) == len(NAMES)


@pytest.mark.parametrize("name", NAMES)
def test_drawing_is_plain_shapes_at_the_common_size(name):
    drawing = read_drawing(name)

    assert drawing.get("viewBox") == "0 0 160 120"
    assert drawing.find(f"{SVG}path") is not None
    assert {element.tag for element in drawing.iter()} <= ELEMENTS
    assert {attribute for element in drawing.iter() for attribute in element.attrib} <= ATTRIBUTES
    assert not "".join(drawing.itertext()).strip()


@pytest.mark.parametrize("name", NAMES)
def test_drawing_refers_only_to_its_own_patterns(name):
    source = (DRAWINGS / f"{name}.svg").read_text(encoding="utf-8")
    patterns = {f"#{pattern.get('id')}" for pattern in read_drawing(name).iter(f"{SVG}pattern")}

    assert set(re.findall(r"url\((.*?)\)", source)) == patterns
    assert not re.search(r"<\?|<!DOCTYPE", source)
