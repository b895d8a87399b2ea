"""Inputs that fuzzing found, each kept so that no seed has to find it again."""

import pytest

from codes.errors import Refused
from codes.ground.geometry.files import read_layer
from tests.geodata import GEM, TRACE, geojson


def test_a_projection_named_in_broken_text_is_refused_in_text_that_can_be_sent():
    with pytest.raises(Refused) as refusal:
        read_layer(geojson((TRACE, GEM), crs="\ud800"), "faults")
    assert b"is not supported" in refusal.value.summary().encode()
