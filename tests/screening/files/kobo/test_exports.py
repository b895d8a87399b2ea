"""The layouts follow the export code and tests of KoboToolbox (formpack, kpi) and ODK Central."""

from datetime import datetime

import pytest

from codes.wording import render
from screening.files.kobo.exports import recognise

THAI, ENGLISH = "label::Thai (th)", "label::English (en)"
UUID = "48583952-1892-4931-8d9c-869e7b49bafb"
KOBO = {"_id": "61", "_uuid": UUID, "_submission_time": "2025-10-23T09:41:19", "_validation_status": ""}
KOBO |= {
    "_notes": "",
    "_status": "submitted_via_web",
    "_submitted_by": "",
    "__version__": "v1",
    "_index": "1",
}
BRIEFCASE = {
    "SubmissionDate": "Oct 23, 2025 9:41:19 AM",
    "meta-instanceID": f"uuid:{UUID}",
    "KEY": f"uuid:{UUID}",
}
CENTRAL = BRIEFCASE | {"SubmissionDate": "2025-10-23T09:41:19.494Z", "SubmitterID": "5", "SubmitterName": ""}
CENTRAL |= {"AttachmentsPresent": "0", "Status": "", "ReviewState": "", "DeviceID": "", "Edits": "0"}


def submission(form, facts, metadata, wording="name", separator=None, multiple="both"):
    """One submission of our form, header to cell."""
    row, group = {}, ""
    for line in form["survey"]:
        kind, _, list_name = line["type"].partition(" ")
        label = line[wording] or line["name"]
        if kind.endswith("_group"):
            group = label + separator if separator and kind == "begin_group" else ""
            continue
        header, value = group + label, facts.get(line["name"], "")
        options = {each["name"]: each[wording] for each in form["choices"] if each["list_name"] == list_name}
        if kind == "geopoint":
            point = [facts["latitude"], facts["longitude"], 12.0, 4.5] if "latitude" in facts else [""] * 4
            if metadata is KOBO:
                row[header] = " ".join(map(str, point)).strip()
                names = [
                    f"{group}_{label}_{part}" for part in ("latitude", "longitude", "altitude", "precision")
                ]
            else:
                names = [f"{header}-{part}" for part in ("Latitude", "Longitude", "Altitude", "Accuracy")]
            row |= zip(names, point, strict=True)
        elif kind == "select_multiple":
            if multiple != "details":
                row[header] = " ".join(options[name] for name in value)
            if multiple != "summary":
                mark = separator if metadata is KOBO and separator else "/"
                row |= {header + mark + text: int(name in value) for name, text in options.items()}
        elif kind == "select_one":
            row[header] = options.get({True: "yes", False: "no"}.get(value, value), "")
        else:
            row[header] = value
    return row | metadata


def table(*rows):
    return [list(rows[0]), *(list(row.values()) for row in rows)]


def notes(inventory):
    return " ".join(render(note, "en") for note in inventory.notes)


@pytest.mark.parametrize(
    ("metadata", "wording", "separator", "multiple", "kind"),
    [
        (KOBO, "name", "/", "both", ";"),
        (KOBO, "name", "-", "details", "xlsx"),
        (KOBO, "name", None, "summary", ";"),
        (KOBO, THAI, None, "both", "xlsx"),
        (KOBO, THAI, "/", "summary", ";"),
        (KOBO, ENGLISH, "/", "both", ";"),
        (KOBO, ENGLISH, "-", "both", ";"),
        (KOBO, ENGLISH, None, "details", ";"),
        (CENTRAL, "name", "-", "both", ","),
        (CENTRAL, "name", None, "summary", ","),
        (BRIEFCASE, "name", "-", "summary", ","),
    ],
)
def test_every_answer_arrives_and_none_is_invented(
    form, everything, read, metadata, wording, separator, multiple, kind
):
    unsure = {"reference": "B", "torsion": "unknown", "soil": "unknown", "str_1": "unknown"}
    answers = [everything, unsure, {"reference": "C", "level2": ["none"]}]
    rows, _ = read(
        table(*(submission(form, each, metadata, wording, separator, multiple) for each in answers)), kind
    )
    assert [row.refusal for row in rows] == [None] * 3
    full, bare, clear = (dict(row.reading.facts) for row in rows)
    assert set(full.pop("level2")) == set(everything["level2"])
    assert full == {key: value for key, value in everything.items() if key != "level2"}
    assert rows[0].extra_columns.keys() == {"position_accuracy_m", "submitted_at", "surveyed_on"}
    assert bare == {"reference": "B"}
    assert clear == {"reference": "C", "level2": []}


@pytest.mark.parametrize(
    ("metadata", "column", "rejected", "doubted"),
    [
        (KOBO, "_validation_status", "Not Approved", "On Hold"),
        (KOBO, "_validation_status", "validation_status_not_approved", "validation_status_on_hold"),
        (CENTRAL, "ReviewState", "rejected", "hasIssues"),
    ],
)
def test_a_rejected_submission_is_counted_and_gives_way_to_its_resurvey(
    read, metadata, column, rejected, doubted
):
    first = {"reference": "A", "storeys": 9} | metadata | {column: rejected}
    [row], inventory = read(table(first, first | {"storeys": 2, column: doubted}))
    assert (row.reading.facts["storeys"], row.extra_columns["review_state"]) == (2, doubted)
    assert "rejected in review: 1." in notes(inventory)


def test_encrypted_submissions_and_hxl_tags_are_not_buildings(read):
    good = {"name": "A"} | CENTRAL
    rows, inventory = read(table(good, good | {"name": "", "KEY": "uuid:2", "Status": "not decrypted"}))
    assert len(rows) == 1
    assert "encrypted: 1." in notes(inventory)
    rows, _ = read(table({"name": "#loc+name"} | dict.fromkeys(KOBO, ""), {"name": "#1"} | KOBO))
    assert [row.reading.facts["name"] for row in rows] == ["#1"]


def test_a_submission_keeps_its_identity_through_edits_and_formats(read):
    first = {"name": "อาคาร 1"} | KOBO
    rows, _ = read(
        table(first, first | {"_id": "62"}, first | {"_submission_time": "2024-01-01T10:00:00"}), ";"
    )
    assert len({row.reference for row in rows if row.reading}) == 3
    edited = first | {"name": "อาคาร ก", "_uuid": "new", "meta/rootUuid": f"uuid:{UUID}"}
    edited |= {"_id": 61, "_submission_time": datetime(2025, 10, 23, 9, 41, 19)}
    assert read(table(edited), "xlsx")[0][0].reference == rows[0].reference
    resaved = first | {"_id": "61.0", "_submission_time": "45953.403692"}
    total = dict.fromkeys(first, "") | {"_notes": "รวม", "_id": "61"}
    assert [row.reference for row in read(table(resaved, total))[0]] == [rows[0].reference]

    [before], _ = read(table({"name": "A"} | BRIEFCASE))
    [after], _ = read(table({"name": "B"} | CENTRAL | {"meta-instanceID": "uuid:new"}))
    assert before.reference == after.reference is not None


def test_a_teams_own_form_is_read_without_guessing(read):
    own = {
        "start-geopoint": "13.7 100.5 0 9",
        "info/name": "A",
        "info/sub-district": "เวียง",
        "info/roof": "tile",
    }
    own |= {
        "info/gps": "19.91 99.83 390.5 4.0",
        "seen": "",
        "seen/landslide": "0",
        "a/storeys": "2",
        "b/storeys": "3",
    }
    [row], inventory = read(table(own | KOBO), ";")
    facts = {"name": "A", "subdistrict": "เวียง", "latitude": 19.91, "longitude": 99.83}
    assert row.reading.facts == facts | {"reference": row.reference}
    assert row.extra_columns.keys() >= {"info/roof", "seen/landslide", "a/storeys", "b/storeys"}
    assert "a/storeys, b/storeys" in notes(inventory)

    [row], _ = read(table({"name": "A", "site/location": "behind the temple"} | KOBO))
    assert row.extra_columns["site/location"] == "behind the temple"


@pytest.mark.parametrize(
    ("cells", "field"),
    [
        ({"level2": "torsion wobbly"}, "level2"),
        ({"level2": "none torsion"}, "level2"),
        ({"level2": "torsion", "level2/torsion": "0", "level2/split_level": "1"}, "level2"),
        ({"level2/torsion": "2"}, "level2"),
        ({"section_place/position": "19.91"}, "latitude"),
        ({"section_place/position": "near the gate"}, "latitude"),
    ],
)
def test_an_answer_that_makes_no_sense_refuses_its_row(read, cells, field):
    [row], _ = read(table({"name": "A"} | cells | KOBO))
    assert field in row.refusal.errors


def test_synonyms_units_and_decimal_points_work_inside_groups(read):
    own = {"g/school_name": "บ้านดู่", "g/height_cm": "750", "g/column_area_m2": "1.125", "g/reference": "1.10"}
    [row], _ = read(table(own | KOBO), ";")
    assert row.reading.facts == {
        "reference": "1.10",
        "name": "บ้านดู่",
        "height_m": 7.5,
        "column_area_m2": 1.125,
    }


def test_a_row_that_was_cut_short_is_refused(read):
    headers, cells = table({"name": "A", "storeys": "12"} | KOBO)
    rows, _ = read([headers, cells, ["B", "1"]])
    assert [row.reading is not None for row in rows] == [True, False]


def test_plain_tables_are_left_alone():
    assert recognise(["KEY", "name", "Status", "ตำบล/แขวง", "gps_latitude", "gps_longitude", "_id"]) is None
    assert recognise(recognise(["name", *KOBO]).headers) is None
    assert recognise(recognise(["name", *CENTRAL]).headers) is None


def test_a_title_above_grouped_headers_does_not_make_an_answer_the_header(form, everything, read):
    row = submission(form, everything, KOBO, separator="/")
    rows, _ = read([["Schools, 2025"], list(row), list(row.values())])
    assert [each.reading.facts for each in rows] == [everything]
