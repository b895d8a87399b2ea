"""Inputs that fuzzing found, each kept so that no seed has to find it again."""

import pytest
from django.core.exceptions import ValidationError

from codes.errors import Refused
from codes.ground.geometry.files import read_layer
from screening.files.layout import HEADER_WITHIN, find_header
from tests.fuzzing.mutation import zipped
from tests.fuzzing.readers import inventory, records
from tests.geodata import GEM, TRACE, geojson


def test_a_projection_named_in_broken_text_is_refused_in_text_that_can_be_sent():
    with pytest.raises(Refused) as refusal:
        read_layer(geojson((TRACE, GEM), crs="\ud800"), "faults")
    assert b"is not supported" in refusal.value.summary().encode()


def test_a_list_of_nothing_but_blanks_is_refused_as_empty():
    with pytest.raises(Refused, match="empty"):
        inventory("a.geojson", b"\n\n\n\x1e")


def test_a_zip_member_with_no_name_is_refused():
    with pytest.raises(ValidationError, match=r"points|unpacked"):
        records("a.zip", zipped({"x": b""}).replace(b"xPK", b"\0PK"))


def test_a_long_run_of_blank_rows_leaves_the_header_unnamed():
    assert find_header([[" "]] * HEADER_WITHIN + [["name"]], lambda header: None, {}).names == [""]
