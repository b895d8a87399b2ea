from codes.editions import BUILT_IN, FOLDER
from screening.fieldwork.offline.tables import scoring_tables


def test_an_organisations_own_dpt_table_is_not_called_unofficial():
    text = (FOLDER / "methods/dpt_2563_provisional.csv").read_text(encoding="utf-8")
    own = scoring_tables(BUILT_IN.with_table("dpt", text.replace("borrowed", "source")))
    built_in = scoring_tables(BUILT_IN)
    assert (built_in["dpt"]["unofficial"], own["dpt"]["unofficial"]) == (True, False)
    assert own["edition"] != built_in["edition"]
