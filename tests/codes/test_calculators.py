import json

import pytest
from django.core.management import CommandError, call_command

from codes.calculators import run
from screening.analysis.management.commands.calc import Command

BASIN = {"basin_zone": 5, "periods_s": [1]}


@pytest.fixture
def calc(tmp_path, capsys):
    def call(content, *options, name="spectrum"):
        file = tmp_path / "input.json"
        file.write_bytes(content.encode() if isinstance(content, str) else content)
        call_command(Command(), name, str(file), *options)
        printed = capsys.readouterr()
        return json.loads(printed.out), printed.err

    return call


def test_the_output_has_the_shape_of_the_input():
    assert run("spectrum", BASIN)["sa"] == [0.199]
    assert run("spectrum", [BASIN]) == [run("spectrum", BASIN)]
    assert run("spectrum", []) == []


def test_screen_gives_text_in_the_language_asked_for():
    result = run("screen", {"district": "แม่สาย", "use": "school", "storeys": 2.5}, "th")
    assert result["site"]["ss"] == 0.981
    assert result["regulation"]["2550"]["items"][0]["clause"] == "กฎกระทรวง พ.ศ. 2550 ข้อ 3(2)(ง)"
    assert "ชั้น" in result["warnings"][0]


def test_refused_elements_keep_their_place_and_are_named_on_stderr(calc):
    results, stderr = calc(json.dumps([BASIN, {**BASIN, "soil": "F"}, None, [BASIN], BASIN]))
    assert [list(each.get("errors", [])) for each in results] == [[], ["soil"], ["input"], ["input"], []]
    assert [line[:14] for line in stderr.splitlines()] == [
        "Item 2: soil: ",
        "Item 3: input:",
        "Item 4: input:",
    ]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_files_from_windows_editors_are_read(calc, encoding):
    result, stderr = calc('{"district": "บางรัก",\r\n"periods_s": [1]}'.encode(encoding))
    assert (result["sa"], stderr) == ([0.199], "")


@pytest.mark.parametrize(
    "number", ["NaN", "Infinity", "-Infinity", "1e999", pytest.param("9" * 5000, id="long")]
)
def test_a_number_that_is_not_finite_is_refused_by_field(calc, number):
    result, _ = calc(f'{{"ss": {number}, "s1": 0.2, "periods_s": [{number}]}}')
    assert set(result["errors"]) == {"ss", "periods_s"}


def test_a_repeated_key_is_refused_instead_of_taking_the_last(calc):
    results, _ = calc(
        '[{"basin_zone": 1, "basin_zone": 5}, {"periods_s": [{"a": 1, "a": 2}]}, {"basin_zone": 5}]'
    )
    assert results[0] == {"errors": {"basin_zone": ["Given more than once. Keep one value."]}}
    assert results[1] == {"errors": {"periods_s": ["Given more than once. Keep one value."]}}
    assert results[2]["sd1"] == 0.199


def test_half_a_character_in_a_key_still_gives_valid_json(calc):
    result, _ = calc('{"\\ud83d": 1}')
    assert "errors" in result


def test_refusals_read_in_thai(calc):
    _, stderr = calc('{"province": "Atlantis"}', "--language", "th")
    assert stderr.startswith("รายการที่ 1: province: ไม่พบจังหวัด")


@pytest.mark.parametrize(
    ("content", "why"),
    [
        ("\n", "It is empty"),
        ('[{"ss": 1},\n oops]', "line 2, column 2"),
        ("3", "an object or a list"),
        ('{"district": "บางรัก'.encode() + b'\xff"}', "not UTF-8"),
        pytest.param("[" * 100_000, "nested too deeply", id="deep"),
    ],
)
def test_an_unreadable_file_fails_with_a_plain_message(calc, content, why):
    with pytest.raises(CommandError, match=why):
        calc(content)


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(CommandError, match=r"Cannot read .*absent\.json"):
        call_command(Command(), "spectrum", str(tmp_path / "absent.json"))


def test_an_unknown_calculator_lists_the_known_ones(calc):
    with pytest.raises(CommandError, match="spectrum"):
        calc("{}", name="spectra")
