import json
from pathlib import Path

import pytest

from codes.errors import Refused
from codes.thailand.spectrum import spectrum

CASES = json.loads((Path(__file__).parents[2] / "cases" / "spectrum.json").read_text())["cases"]


@pytest.mark.parametrize("case", [each for each in CASES if "expect" in each], ids=lambda case: case["name"])
def test_worked_cases(case):
    result = spectrum(case["input"])
    for key, value in case["expect"].items():
        assert result[key] == pytest.approx(value, rel=1e-5, abs=1e-6)


@pytest.mark.parametrize(
    ("raw", "field"),
    [
        *((each["input"], each["refuse"]) for each in CASES if "refuse" in each),
        ({"periods_s": [1]}, "province"),
        ({"ss": 0.9}, "s1"),
        ({"s1": 0.2, "province": "57"}, "ss"),
        ({"basin_zone": 11}, "basin_zone"),
        ({"basin_zone": 5, "soil": "F"}, "soil"),
        ({"basin_zone": 5, "ss": 0.9, "s1": 0.2}, "basin_zone"),
        ({"basin_zone": 5, "periods": [1]}, "periods"),
        ({"province": "57", "district": "บางรัก"}, "district"),
    ],
)
def test_refusals_name_the_field(raw, field):
    with pytest.raises(Refused) as refusal:
        spectrum(raw)
    assert field in refusal.value.errors


def test_a_district_stands_for_its_accelerations():
    by_name = spectrum({"province": "จ.เชียงราย", "district": "เมือง"})
    assert by_name["sa"] == spectrum({"ss": 0.917, "s1": 0.25})["sa"]
    assert len(by_name["sa"]) == len(by_name["periods_s"]) == 9


@pytest.mark.parametrize("site", [{"basin_zone": 5}, {"ss": 0.9, "s1": 0.2}, {"ss": 0.1, "s1": 0.2}])
def test_the_spectrum_starts_at_sds_and_passes_through_sd1(site):
    result = spectrum({**site, "periods_s": [0, 1]})
    assert result["sa"] == pytest.approx([result["sds"], result["sd1"]])
