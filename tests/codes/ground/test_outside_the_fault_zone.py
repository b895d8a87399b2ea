import pytest

from codes.calculators import run
from codes.ground.fault_inputs import example_fault
from codes.ground.prefill import prefill


def hospital(**site):
    """Barred from every zone."""
    return run("fault-zone", example_fault() | {"building": {"importance": "very_high", **site}})


@pytest.mark.parametrize(
    ("distance", "in_zone", "applies", "outcome"),
    [
        (150, None, True, "fail"),
        (151, None, None, "unknown"),
        (2_000, None, None, "unknown"),
        (None, None, None, "unknown"),
        (50_000, None, False, "pass"),
        (2_000, True, True, "fail"),
        (None, True, True, "fail"),
        (2_000, False, False, "pass"),
        (80, False, False, "pass"),
    ],
)
def test_the_limits_apply_only_inside_the_zone(distance, in_zone, applies, outcome):
    result = hospital(distance_to_trace_m=distance, in_zone=in_zone)
    assert (result["applies"], result["outcome"]) == (applies, outcome)
    assert result["failed"] == (["importance"] if applies else [])
    assert result["verdict_text"].startswith("The building is outside") == (applies is False)


def test_an_undecided_check_says_what_would_fail_inside():
    assert "would miss these limits: Importance" in " ".join(hospital(distance_to_trace_m=2_000)["advice"])


def test_a_building_on_the_trace_cannot_be_called_outside():
    assert list(hospital(distance_to_trace_m=0, in_zone=False)["errors"]) == ["building.in_zone"]


def test_a_trace_mapped_too_near_to_measure_puts_the_building_inside():
    inputs, _notes = prefill("fault-zone", {"use": "hospital"}, example_fault() | {"distance_m": 20})
    assert run("fault-zone", inputs)["outcome"] == "fail"
