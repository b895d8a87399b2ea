from tests.codes.methods.buildings import result_of


def test_unknown_soil_is_e_but_d_in_the_modified_form():
    assert result_of("dpt", soil=None)["score"] == 1.1
    assert result_of("dpt_modified", soil=None)["score"] == 1.5


def test_only_borrowed_cells_make_it_provisional():
    assert not result_of("dpt")["provisional"]
    assert result_of("dpt", storeys=8)["provisional"]


def test_w1a_reads_as_w1():
    assert result_of("dpt", building_type="W1A")["score"] == result_of("dpt", building_type="W1")["score"]


def test_a_sum_on_the_cut_off_is_low():
    result = result_of("dpt_modified", soil="B", split_level=True)
    assert 1.9 - 0.9 < 1  # in floating point
    assert (result["score"], result["level"]) == (1.0, "low")


def test_not_applicable_wins_over_incomplete():
    assert result_of("dpt", building_type="MH", storeys=None)["status"] == "not_applicable"
    assert result_of("dpt_modified", ss=0.2, s1=0.1, building_type=None)["status"] == "not_applicable"
    assert result_of("dpt_modified", building_type=None)["missing"] == ["building_type"]
