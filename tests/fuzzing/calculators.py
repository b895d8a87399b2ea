"""Inputs for any calculator, made from the facts that it declares."""

import json
from functools import partial

from codes.calculators import CALCULATORS, parse_json
from codes.editions import BUILT_IN
from tests.cast import SCHOOL
from tests.fuzzing.campaign import Target
from tests.fuzzing.mutation import WORDS, mutated_json
from tests.fuzzing.readers import assert_storable

# A frame that is accepted starts OpenSees processes.
IN_PROCESS = [name for name in CALCULATORS if name != "frame"]


def example_of(name):
    example = CALCULATORS[name].example
    return example() if example else dict(SCHOOL)


def number(fact, dice):
    least = -1e308 if fact.minimum is None else fact.minimum
    most = 1e308 if fact.maximum is None else fact.maximum
    share = dice.choice([0, 0, 1, 1, 5e-324, 1e-300, 1e-12, 1e-4, 0.01, dice.random()])
    return least * (1 - share) + most * share


def value_of(fact, usual, dice):
    """Within its declared limits, and often on them."""
    match fact.kind:
        case "number":
            return number(fact, dice)
        case "integer" | "year":
            return round(number(fact, dice))
        case "numbers":
            return [number(fact, dice) for _ in range(dice.choice([0, 1, 2, len(usual or "123")]))]
        case "pairs":
            rising = sorted(number(fact, dice) for _ in range(3))
            return [[each, number(fact, dice)] for each in rising]
        case "boolean":
            return dice.random() < 0.5
        case "choice":
            return dice.choice(fact.choices).value
        case "choices":
            return [each.value for each in dice.choices(fact.choices, k=dice.randrange(5))]
        case "object":
            return varied(fact.fields, usual or {}, dice)
        case "objects":
            items = (usual or [{}]) * dice.choice([1, 1, 1, 2])
            at = dice.randrange(len(items))
            return [*items[:at], varied(fact.fields, items[at], dice), *items[at + 1 :]]
        case "province" | "district":
            return dice.choice(["57", "10", "5701", "1001", "Phuket"])
    return dice.choice([usual, dice.choice(WORDS)])


def varied(facts, usual, dice):
    """Mostly a few changes, since inputs that are all at odds are refused before any sum is done."""
    values = dict(usual)
    weights = [4 if fact.fields else 1 for fact in facts]
    chosen = dice.choices(facts, weights, k=dice.choice([1, 2, 3, 5, len(facts) // 2]))
    for fact in chosen + [fact for fact in facts if fact.required and fact.key not in usual]:
        values[fact.key] = value_of(fact, usual.get(fact.key), dice) if dice.random() < 0.95 else None
    return values


def generated(name, dice):
    raw = varied(CALCULATORS[name].inputs, example_of(name), dice)
    return json.dumps(mutated_json(raw, dice) if dice.random() < 0.1 else raw).encode()


def calculate(name, content):
    assert_storable(CALCULATORS[name].function(as_object(parse_json(content)), BUILT_IN))


def as_object(data):
    return data if isinstance(data, dict) else {"input": data}


def calculator_target(name):
    return Target(partial(generated, name), partial(calculate, name))
