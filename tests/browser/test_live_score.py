"""The phone's FEMA and DPT scores are the server's."""

import csv
import io
import json
import math
import random
from itertools import product

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from codes import risk
from codes.editions import BUILT_IN
from codes.errors import Refused
from codes.facts import read_facts
from codes.methods import dpt, fema
from codes.screen import screen
from codes.thailand.coverage import RULES
from codes.thailand.places import DISTRICTS, PROVINCES
from codes.thailand.regulation import TOOK_EFFECT
from screening.fieldwork.offline.tables import scoring_tables
from tests.browser.form import (
    PLAIN_SCHOOL,
    add_members,
    answer,
    answer_the_rest,
    do_level2,
    field,
    open_form,
    phone_of,
    reveal,
)
from tests.codes.generated import generated_facts

PLAIN = {"building_type": "C3", "storeys": 2, "vertical_irregularity": "none", "plan_irregularity": False}
COMPARED = ("status", "score", "level", "region", "missing", "level1", "level2")
# JSON text both ways: Playwright's own serialiser is slow with thousands of objects.
SCORE_ALL = """async (text) => {
  const { scoreFacts } = await import("/static/field/scoring/index.js");
  const scoreBatch = ([tables, buildings]) => buildings.map((facts) => scoreFacts(facts, tables));
  return JSON.stringify(JSON.parse(text).map(scoreBatch));
}"""


def own_edition():
    """Every cell of the three tables is another, in hundredths."""
    rng, edition = random.Random(7), BUILT_IN
    for table in ("fema_level1", "fema_level2", "dpt"):
        rows, text = BUILT_IN.rows(table), io.StringIO()
        writer = csv.DictWriter(text, list(rows[0]))
        writer.writeheader()
        for row in rows:
            writer.writerow(row | {"value": f"{(row['value'] or -0.2) * rng.uniform(0.5, 1.5):.2f}"})
        edition = edition.with_table(table, text.getvalue())
    return edition


def around(value):
    return math.nextafter(value, 0), value, math.nextafter(value, math.inf)


def edges():
    """As a form gives them: some in the Buddhist Era, some with a part storey, some to be refused."""
    found = [{"district": code} for code in DISTRICTS] + [{"province": code} for code in PROVINCES]
    for regions in (fema.REGIONS, dpt.REGIONS):
        found += [{"ss": ss, "s1": 0} for step in regions.ss_from for ss in around(step)]
        found += [{"ss": 0.01, "s1": s1} for step in regions.s1_from for s1 in around(step)]
    for (edition, area), rules in RULES.items():
        province = next(p.code for p in PROVINCES.values() if getattr(p, f"area_{edition}") == area)
        year = TOOK_EFFECT[edition]
        for rule, built in product(rules, (year, year + 1, year + 544)):
            step = 1 if rule.fact == "occupants" else 0.001
            sizes = [{rule.fact: rule.limit + by} for by in (-step, 0, step)] if rule.fact else []
            for use, size in product(rule.uses or ("house",), [{}, *sizes]):
                found.append({"province": province, "year_built": built, "use": use, **size})
    for key, values in {
        "storeys": (0, 0.5, 3, 3.5, 7, 7.5, 200, 201),
        "year_built": (25, 999, 1000, 1999.5, 2399, 2400, 2999),
        "occupants": (-1, 2.5),
        "height_m": (0, 1501),
        "basin_zone": (0, 1.5, 11),
        "soil": ("G",),
        "district": ("1001", "9999"),
        "level2": (["gable_walls"], ["plan_cap"], ["split_level", "split_level"]),
    }.items():
        found += [{"province": "57", "soil": "E", key: value} for value in values]
    found += [{"ss": 1}, {"s1": 1}, {"ss": 6, "s1": 1}, {"ss": 1, "s1": 1, "basin_zone": 5}]
    return [PLAIN | facts for facts in found]


def compared(result):
    return {key: result.get(key) for key in COMPARED} | {"missing": result.get("missing", [])}


def test_the_browser_scores_as_python_does(open_page):
    edge_cases = edges()
    batches = [(BUILT_IN, generated_facts(4, 5000) + edge_cases), (own_edition(), generated_facts(5, 1500))]
    page = open_page()
    page.goto("/accounts/sign-in/")
    sent = json.dumps([(scoring_tables(edition), buildings) for edition, buildings in batches])
    answers = json.loads(page.evaluate(SCORE_ALL, sent))

    seen = set()
    for (edition, buildings), results in zip(batches, answers, strict=True):
        for given, got in zip(buildings, results, strict=True):
            seen |= {got["dpt"]["status"], got["fema"]["level"]}
            try:
                facts = read_facts(given).facts
            except Refused as refused:
                for name in ("fema", "dpt"):
                    assert (got[name]["status"], got[name]["score"]) == ("unreadable", None), given
                    assert set(got[name]["missing"]) <= set(refused.errors), given
                continue
            wanted = screen(facts, edition)
            for name in ("fema", "dpt"):
                assert compared(got[name]) == compared(wanted["methods"][name]), (name, given)
            # Only the server can know that one of its other methods rates the building high.
            other_methods = any(wanted["methods"][name].get("level") == "high" for name in risk.TITLES)
            assert got["detailed"] == (len(wanted["risk"]["reasons"]) > other_methods), given
            assert got["unsafe"] == (wanted["risk"]["damage"] in ("severe", "collapsed")), given
    assert seen >= {"scored", "incomplete", "not_applicable", "unreadable", "low", "medium", "high"}


def test_the_form_shows_the_scores_as_it_is_filled_in_offline(open_page, surveyor):
    page = open_form(phone_of(open_page, surveyor))
    bar = page.locator("#live-score")
    expect(bar).to_contain_text("For a score, answer:")
    page.context.set_offline(True)
    reveal(bar).get_by_role("link", name="Storeys").click()
    expect(page.locator("#fact-storeys")).to_be_focused()

    answer(page, **PLAIN_SCHOOL, soft_storey=True)
    expect(bar.locator("a")).to_have_text(["Torsion"])
    answer_the_rest(page, "plan")
    facts = PLAIN | {"district": "5701", "year_built": 1990, "vertical_irregularity": "severe"}
    for name, basis in (("fema", "level 1"), ("dpt", "unofficial table")):
        wanted = screen(facts)["methods"][name]
        line = bar.locator(f"[data-method={name}]")
        expect(line.locator(".score-figure")).to_have_text(fema.METHOD.shown(wanted["score"]))
        expect(line).to_contain_text("Under the cut-off")
        expect(line).to_contain_text(basis)
    expect(reveal(bar).get_by_role("status")).to_contain_text("Needs a detailed evaluation")
    expect(bar).to_contain_text("The risk level comes once the survey is sent.")
    expect(bar.locator(".level")).to_have_count(0)
    assert Axe().run(page, context="#live-score").response["violations"] == []

    for key, bad in (("year_built", "25x3"), ("storeys", "0")):
        answer(page, **{key: bad})
        expect(bar.locator("a")).to_have_text([field(page, key).get_attribute("data-label")])
        expect(bar.locator(".score-figure")).to_have_count(0)
        answer(page, **{key: PLAIN_SCHOOL[key]})
    do_level2(page)
    expect(bar.locator("[data-method=fema]")).to_contain_text("level 2, recalled values")
    add_members(page, "columns", count=12, width_cm=30, depth_cm=30)
    expect(page.locator("#member-sums")).to_contain_text("1.08")

    answer(page, outcome="refused")
    expect(page.locator("[data-step]:visible")).to_have_text(["Name and place", "Photos and notes"])
    reveal(page.locator("#send"))
    expect(page.locator("#section-details:visible, #live-score:visible")).to_have_count(0)
    answer(page, outcome="surveyed")
    expect(page.locator("#fact-storeys")).to_have_value("2")
    expect(reveal(bar).locator(".score-figure:visible")).to_have_count(2)


def test_a_collapsed_building_shows_no_reassuring_score(open_page, surveyor):
    page = open_form(phone_of(open_page, surveyor))
    bar = page.locator("#live-score")
    answer(page, **PLAIN_SCHOOL, soft_storey=False, short_columns=False, torsion=False)
    expect(bar.locator(".score-figure")).to_have_count(2)
    answer(page, damage_state="collapsed")
    expect(bar.locator(".level-high")).to_have_text("High risk")
    expect(reveal(bar).get_by_role("status")).to_contain_text("keep people out")
    expect(bar.locator(".score-figure")).to_have_count(0)
