"""Spoilt files and arbitrary bytes give a result or a refusal. `python -m benchmarks fuzz` tries more."""

import pytest

from tests.fuzzing.campaign import Target, assert_survives
from tests.fuzzing.readers import reader_target, valid_files


@pytest.mark.parametrize("name", valid_files())
def test_a_reader_gives_a_result_or_a_refusal(name, db):
    read, _, files = valid_files()[name]
    for content in files:
        read(content)
    is_slow = any(word in name for word in ("XLSX", "bridges", "calls", "outbox"))
    assert assert_survives(reader_target(name), name, 25 if is_slow else 80).refused


def test_any_other_exception_is_a_crash():
    with pytest.raises(AssertionError, match="ValueError"):
        assert_survives(Target(lambda dice: b"x", int), 0, 1)
