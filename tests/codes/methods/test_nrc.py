import pytest

from codes.methods.nrc_factors import zone_row
from tests.codes.methods.buildings import result_of


@pytest.mark.parametrize(
    ("sds", "zone"), [(0.2749, 2), (0.275, 3), (0.4, 4), (0.575, 5), (0.7999, 5), (0.8, 6)]
)
def test_a_zone_starts_on_its_threshold(sds, zone):
    assert zone_row(sds) == f"zone_{zone}"


def test_irregularities_multiply_up_to_4():
    plain = result_of("nrc", seismic_design="pre_code")
    worst = result_of("nrc", seismic_design="pre_code", soft_storey=True, short_columns=True, torsion=True)
    assert worst["structural"] == pytest.approx(4 * plain["structural"])


def test_urm_has_no_latest_cell_and_takes_its_middle_one():
    assert result_of("nrc", building_type="URM", seismic_design="post_benchmark")["structural"] == 3.5


def test_unknown_falling_hazards_count_as_present():
    assert result_of("nrc")["nonstructural"] == 2
    assert result_of("nrc", falling_hazards=False)["nonstructural"] == 1
