from dataclasses import replace
from datetime import UTC, datetime, timedelta

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from screening.buildings.inspections.notices import NOTICES, Posting, proposed_notice, standing_of
from screening.buildings.models import Danger

QUAKE = datetime(2025, 3, 28, 6, 20, tzinfo=UTC)


def posting(uid, notice, seen="", hours=0, **more):
    return Posting(ord(uid), uid, notice, QUAKE + timedelta(hours=hours), frozenset(seen), **more)


@st.composite
def histories(draw):
    """Any clocks, and any claims of having seen: of what never arrived, of itself, and in circles."""
    return [
        posting(
            uid,
            draw(st.sampled_from(NOTICES)),
            draw(st.sets(st.sampled_from("abcdefg"), max_size=3)),
            draw(st.integers(0, 3)),
            held=draw(st.booleans()),
            restrictions=uid,
        )
        for uid in "abcdef"[: draw(st.integers(1, 6))]
    ]


def strictness(postings):
    return ("", *NOTICES).index(standing_of(postings).notice)


@pytest.mark.parametrize("danger", Danger.values)
def test_the_ratings_propose_a_notice(danger):
    sound = dict.fromkeys(Danger.values, "minor")
    assert proposed_notice(sound) == "green"
    assert proposed_notice(sound | {danger: "moderate"}) == "yellow"
    assert proposed_notice(sound | {danger: "severe"}) == (
        "yellow" if danger in ("falling", "other") else "red"
    )


@pytest.mark.parametrize(
    ("postings", "notice", "disputed"),
    [
        ([], "", False),
        ([posting("a", "red"), posting("b", "green", "a", hours=-5)], "green", False),
        ([posting("a", "red"), posting("b", "green", hours=5)], "red", True),
        ([posting("a", "red"), posting("b", "yellow", "a"), posting("c", "green", "b")], "green", False),
        ([posting("a", "red"), posting("b", "yellow", "a"), posting("c", "green", "a")], "yellow", True),
        ([posting("a", "green"), posting("b", "green")], "green", False),
        ([posting("a", "red", "b"), posting("b", "green", "a")], "red", True),
        ([posting("a", "red"), posting("b", "green", "a", held=True)], "red", True),
        ([posting("a", "green"), posting("b", "yellow", "a", held=True)], "yellow", False),
        ([posting("a", "green"), posting("b", "green", "a", held=True)], "green", False),
        ([posting("a", "green", held=True)], "", True),
    ],
)
def test_which_notice_stands(postings, notice, disputed):
    standing = standing_of(postings)
    assert (standing.notice, standing.disputed) == (notice, disputed)


def test_two_yellow_notices_that_did_not_see_each_other_both_restrict():
    both = [
        posting("a", "yellow", restrictions="No stairs"),
        posting("b", "yellow", hours=1, restrictions="No lift"),
    ]
    assert standing_of(both).restrictions == "No lift\nNo stairs"


@settings(max_examples=150, deadline=None)
@given(histories(), st.data())
def test_neither_the_order_of_arrival_nor_any_clock_changes_the_notice(postings, data):
    standing = standing_of(postings)
    assert standing_of(data.draw(st.permutations(postings))) == standing
    reset = standing_of(
        [replace(each, inspected_at=QUAKE - (each.inspected_at - QUAKE)) for each in postings]
    )
    assert (reset.notice, reset.disputed) == (standing.notice, standing.disputed)

    seen = {uid for each in postings for uid in each.seen}
    for each in postings:
        if each.uid not in seen and each.notice != "green":
            assert strictness(postings) >= strictness([each])
    late = posting("z", data.draw(st.sampled_from(NOTICES)), "abcdef", held=True)
    assert strictness([*postings, late]) >= strictness(postings)
    after_all = standing_of([*postings, replace(late, held=False)])
    assert (after_all.notice, after_all.disputed) == (late.notice, False)
