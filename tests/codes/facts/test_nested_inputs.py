import pytest

from codes.errors import Refused
from codes.facts import FACTS, Fact, read_inputs

LABEL = FACTS["name"].label
STOREY = (
    Fact("mass_t", "number", "", LABEL, minimum=1, required=True),
    Fact("damping", "number", "", LABEL, default=0.05),
    Fact("points", "pairs", "", LABEL),
)
INPUTS = (Fact("storeys", "objects", "", LABEL, minimum=1, maximum=2, fields=STOREY, required=True),)


def test_defaults_are_filled_inside_objects():
    assert read_inputs({"storeys": [{"mass_t": 2}]}, INPUTS) == {"storeys": [{"mass_t": 2, "damping": 0.05}]}


@pytest.mark.parametrize(
    ("storeys", "named"),
    [
        (None, {"storeys"}),
        ([], {"storeys"}),
        ([{"mass_t": 2}] * 3, {"storeys"}),
        ([{}, {"mass_t": 0}], {"storeys.1.mass_t", "storeys.2.mass_t"}),
        ([3, {"mass_t": 2, "points": [[1]]}], {"storeys.1", "storeys.2.points"}),
    ],
)
def test_errors_name_their_path(storeys, named):
    with pytest.raises(Refused) as refusal:
        read_inputs({"storeys": storeys}, INPUTS)
    assert set(refusal.value.errors) == named
