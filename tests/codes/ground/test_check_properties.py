"""Seeded random inputs: anywhere within the declared limits, and around each example."""

import json
import random

import pytest

from codes.calculators import CALCULATORS, run

NAMES = ("fault-zone", "landslide", "base-shear")
RANK = {"pass": 0, "unknown": 1, "fail": 2}


def anything(facts, rng):
    values = {}
    for fact in facts:
        if not fact.required and rng.random() < 0.25:
            continue
        if fact.kind == "object":
            values[fact.key] = anything(fact.fields, rng)
        elif fact.kind == "objects":
            values[fact.key] = [anything(fact.fields, rng) for _ in range(rng.randint(1, 12))]
        elif fact.kind in ("boolean", "choice"):
            values[fact.key] = rng.choice([each.value for each in fact.choices] or [True, False])
        else:
            inside = fact.minimum + (fact.maximum - fact.minimum) * rng.random() ** 6
            value = rng.choice([fact.minimum, fact.maximum, inside, inside])
            values[fact.key] = int(value) if fact.kind == "integer" else value
    return values


def accepted(name, count=300):
    rng = random.Random(name)
    tried = [anything(CALCULATORS[name].inputs, rng) for _ in range(count)]
    pairs = [
        (each, result)
        for each in tried
        if "errors" not in (result := run(name, each, rng.choice(["en", "th"])))
    ]
    assert len(pairs) > count / 5
    return pairs


def shaken(value, rng):
    if isinstance(value, dict):
        return {key: shaken(item, rng) for key, item in value.items()}
    return value if isinstance(value, bool) else round(value * rng.uniform(0.5, 1.5), 2)


def walls():
    rng = random.Random(1)
    return [shaken(CALCULATORS["landslide"].example(), rng) for _ in range(150)] + [
        each for each, _ in accepted("landslide")
    ]


@pytest.mark.parametrize("name", NAMES)
def test_accepted_input_gives_finite_json_and_a_reason_for_all_but_a_pass(name):
    for _, result in accepted(name):
        assert json.loads(json.dumps(result, allow_nan=False)) == result
        assert all(each["reasons"] for each in result["findings"] if each["status"] != "pass")


def test_more_debris_force_never_turns_a_check_into_a_pass():
    for inputs in walls():
        before = run("landslide", inputs)["checks"]
        after = run("landslide", inputs | {"force_kpa": min(inputs["force_kpa"] * 1.4, 10_000)})["checks"]
        assert [name for name in before if before[name] != "pass" and after[name] == "pass"] == []


def test_making_the_advised_changes_leaves_no_failure():
    rng, repaired = random.Random(2), 0
    for _ in range(150):
        inputs = shaken(CALCULATORS["landslide"].example(), rng)
        inputs["wall"]["opening_cm2"] = rng.choice([0, 80, 5000])
        inputs["footing"]["stem_mm"] = rng.randint(100, 250)
        result = run("landslide", inputs)
        repaired += result["verdict"] == "fail"
        for each in result["findings"]:
            for path, value in each["changes"].items():
                member, _, key = path.rpartition(".")
                (inputs[member] if member else inputs)[key] = value
        assert run("landslide", inputs)["verdict"] != "fail"
    assert repaired > 100


def test_a_faster_fault_never_lets_a_building_pass():
    rng = random.Random(3)
    for _ in range(150):
        inputs = CALCULATORS["fault-zone"].example() | {
            "mechanism": rng.choice(["normal", "reverse", "strike-slip"]),
            "length_km": rng.uniform(5, 60),
        }
        inputs["building"] |= {
            "importance": rng.choice(["medium", "high"]),
            "storeys": rng.randint(1, 13),
            "gap_m": rng.uniform(0, 2),
        }
        ranks = [
            RANK[run("fault-zone", inputs | {"slip_rate_mm_yr": rate})["outcome"]] for rate in (0.1, 1, 10)
        ]
        assert ranks == sorted(ranks)


def test_storey_forces_sum_to_the_base_shear_and_more_force_never_lessens_drift():
    for inputs, result in accepted("base-shear"):
        assert sum(result["storey_forces_kn"]) + result["top_force_kn"] == pytest.approx(
            result["base_shear_kn"]
        )
        stronger = run("base-shear", inputs | {"area": "2", "importance": "essential"})
        assert RANK.get(stronger["outcome"], 0) >= RANK.get(result["outcome"], 0)
