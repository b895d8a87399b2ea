import io
import json

import numpy as np
import pytest
from django.core.management import CommandError, call_command
from django.utils import translation

from codes.fragility.simulate import MODEL_VERSION
from codes.methods import METHODS
from codes.validation.readings import Opinion, opinions
from codes.validation.setting import common_site, defaults_for
from codes.validation.statistics import Ranking
from screening.analysis.validation.presenter import present, table_lines
from screening.analysis.validation.published import REPORT, published
from screening.analysis.validation.reading import read_sample
from screening.files.mapping import Mapping
from tests.cast import ROOT, SHARED
from tests.screening.analysis.validation.surveys import SURVEY


@pytest.fixture
def saved(tmp_path):
    def save(text):
        (path := tmp_path / "survey.csv").write_text(text, encoding="utf-8")
        return path

    return save


def validate(*arguments):
    call_command("validate", *arguments, stdout=(out := io.StringIO()))
    return out.getvalue()


def test_a_foreign_survey_is_compared_without_a_database(saved):
    report = json.loads(validate(saved(SURVEY), "--format", "json"))
    assert (report["rows"], report["severe"], report["rows_left_out"]) == (3, 2, 2)
    assert [line[:13] for line in report["left_out"]] == ["Row 5: severe", "Row 6: severe"]
    assert set(report["auc"]) == {*METHODS, "fragility"} - {"ruggieri", "dpt_modified"}
    assert [report["auc"][name] for name in ("fragility", "priority_index", "tohoku", "ncree")] == [1] * 4
    tohoku, fragility = report["methods"]["tohoku"], report["methods"]["fragility"]
    assert (tohoku["rows"], tohoku["misses"], tohoku["false_alarms"]) == (2, 0, 0)
    assert (fragility["misses"], fragility["unscored"][0]["rows"]) == (None, 1)
    # The weak building was hardly shaken, so its failure is a surprise.
    local = report["local"]
    assert (local["auc"]["fragility"], local["auc"]["priority_index"]) == (0, 1)
    assert local["methods"]["tohoku"]["misses"] == 1


def test_the_table_takes_a_mapped_outcome_and_a_set_site(saved):
    path = saved("reference,building_type,storeys,fell\na,URM,2,1\nb,W1,1,0\n")
    text = validate(path, "--map", "fell=severe", "--set", "ss=1.5", "--set", "s1=0.6")
    assert "as given: SDS 1.00 g" in text
    rows = {cells[1].strip(): cells[3] for line in text.splitlines() if len(cells := line.split("|")) > 3}
    assert "1.000" in rows["FEMA P-154"] and "1.000" in rows["NRC 1993"]


@pytest.mark.parametrize(
    ("text", "says"),
    [
        ("reference,storeys\na,2\n", "column named severe"),
        ("reference,storeys,severe\na,2,true\nb,-2,false\n", "1 with, 0 without.*Row 3: storeys"),
        ("reference,severe,Severe damage\na,true,false\n", "More than one column"),
    ],
)
def test_a_file_that_cannot_be_compared_says_why(saved, text, says):
    with pytest.raises(CommandError, match=says):
        validate(saved(text))


def test_states_stand_in_for_the_outcome_and_a_bad_peak_loses_no_row(saved):
    path = saved("reference;column_area_m2;damage;pga_g\na;1,5;C;0,35 g\nb;2,5;M;350\n")
    sample = read_sample(path, Mapping({"damage": "damage_state"}))
    assert [(each.severe, each.pga_g) for each in sample.observations] == [(True, 0.35), (False, None)]
    assert [note["row"] for note in sample.notes if "row" in note] == [3]


def test_the_manual_quotes_the_published_outcome_of_todays_model():
    assert published(REPORT)["model_version"] == MODEL_VERSION
    manual = (ROOT / "docs/methods/validation.md").read_text(encoding="utf-8")
    with translation.override("en"):
        for part in present(published(REPORT))["parts"]:
            assert "\n".join(table_lines(part)) in manual
            assert part["verdict"] in " ".join(manual.split())


@pytest.mark.skipif(not (SHARED / "data").is_dir(), reason="The survey is not here")
def test_the_screening_methods_still_give_their_published_figures():
    sample = read_sample(SHARED / "data/surveys/turkiye_2023.csv")
    site = common_site(sample.observations)[0]
    found = [opinions(each.facts | defaults_for(each.facts) | site) for each in sample.observations]
    assert published(REPORT)["auc"]["priority_index"] == pytest.approx(0.652, abs=5e-4)
    for name in published(REPORT)["auc"].keys() - {"fragility"}:
        pairs = zip(found, sample.observations, strict=True)
        scored = [(own[name].concern, seen.severe) for own, seen in pairs if isinstance(own[name], Opinion)]
        auc = Ranking(*map(np.array, zip(*scored, strict=True))).auc()
        assert auc == pytest.approx(published(REPORT)["auc"][name], abs=1e-4)
