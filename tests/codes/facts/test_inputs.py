from dataclasses import replace

import pytest

from codes.errors import Refused
from codes.facts import FACTS, read_inputs

PERIODS = replace(FACTS["height_m"], key="periods_s", kind="numbers", minimum=0, maximum=None)
INPUTS = (PERIODS, FACTS["soil"], FACTS["province"])


def test_declared_inputs_are_cleaned():
    raw = {"periods_s": [0, 1.5], "soil": None, "province": "กทม."}
    assert read_inputs(raw, INPUTS) == {"periods_s": [0, 1.5], "province": "10"}


@pytest.mark.parametrize("periods", [1, [-1], [True], ["1"], [float("inf")], [1] * 10_001])
def test_bad_lists_and_undeclared_keys_are_refused_together(periods):
    with pytest.raises(Refused) as caught:
        read_inputs({"periods_s": periods, "storeys": 2}, INPUTS)
    assert set(caught.value.errors) == {"periods_s", "storeys"}
