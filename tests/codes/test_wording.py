import json
import re
from string import Formatter

import pytest

from codes.errors import Refused
from codes.translations import thai
from codes.wording import localise, phrase, render
from scripts.update_translations import all_phrases

COUNT = phrase("test.count", "{count:,} in {places}")
NORTH = phrase("test.north", "the north")


@pytest.fixture(scope="module")
def phrases():
    return [each for each in all_phrases() if not each.key.startswith("test")]


def placeholders(template):
    return [(name, spec) for _, name, spec, _ in Formatter().parse(template) if name is not None]


def names(template):
    """A value may come in twins, one for each language: `year` and `year_be`, `en` and `th`."""
    return {re.sub(r"_be$|(^|_)(en|th)$", "", name) for name, _ in placeholders(template)}


def test_both_languages_have_the_same_placeholders(phrases):
    assert len(phrases) > 100
    assert [each.key for each in phrases if names(each.en) != names(each.th)] == []


def test_placeholders_are_plain_names_that_cannot_reach_into_a_value(phrases):
    unsafe = [
        each.key
        for each in phrases
        for name, spec in placeholders(each.en) + placeholders(each.th)
        if not name.isidentifier() or "{" in spec
    ]
    assert unsafe == []


def test_no_sentence_is_left_in_english_or_empty(phrases):
    def is_untranslated(each):
        is_sentence = len(re.findall(r"(?<= )[a-z]{3,}(?= )", each.th)) >= 4
        return not each.en.strip() or not each.th.strip() or (is_sentence and not re.search("[ก-๛]", each.th))

    assert [each.key for each in phrases if is_untranslated(each)] == []


@pytest.fixture(autouse=True)
def in_the_catalogue(monkeypatch):
    for each, text in ((COUNT, "{count:,} หลังใน{places}"), (NORTH, "ภาคเหนือ")):
        monkeypatch.setitem(thai()._catalog, f"{each.key}\x04{each.en}", text)


def test_a_stored_message_reads_in_either_language():
    stored = json.loads(json.dumps(COUNT(count=1200, places=[NORTH(), "X"])))
    assert render(stored, "en") == "1,200 in the north, X"
    assert render(stored, "th-TH") == "1,200 หลังในภาคเหนือ, X"


def test_braces_in_a_value_stay_text():
    assert render(COUNT(count=1, places="{count} {0.real}"), "en") == "1 in {count} {0.real}"


def test_localise_replaces_messages_at_any_depth_in_a_copy():
    result = {"score": 1.5, "none": None, "steps": [{"label": NORTH()}]}
    assert localise(result, "th") == {"score": 1.5, "none": None, "steps": [{"label": "ภาคเหนือ"}]}
    assert result["steps"][0]["label"] == NORTH()


def test_two_different_phrases_cannot_share_a_key():
    with pytest.raises(ValueError, match=r"test\.north"):
        phrase("test.north", "the south")


def test_a_refusal_names_its_field():
    refusal = Refused.field("province", NORTH())
    assert refusal.by_field("th") == {"province": ["ภาคเหนือ"]}
    assert str(refusal) == "province: the north"
