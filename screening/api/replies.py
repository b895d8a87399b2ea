"""The shapes of replies, for the OpenAPI schema. A test holds real replies against them, key by key."""

from typing import Any

from codes.facts import FACTS, Fact
from codes.facts.values import size_limit
from screening.surveys.models import Outcome, PhotoTag, Source, State

Schema = dict[str, Any]

TEXT: Schema = {"type": "string"}
NUMBER: Schema = {"type": "number"}
INTEGER: Schema = {"type": "integer"}
BOOLEAN: Schema = {"type": "boolean"}
OBJECT: Schema = {"type": "object"}
UID = TEXT | {"format": "uuid"}
DAY = TEXT | {"format": "date"}
MOMENT = TEXT | {"format": "date-time"}


def ref(name: str) -> Schema:
    return {"$ref": f"#/components/schemas/{name}"}


def record(**properties: Schema) -> Schema:
    return {"type": "object", "properties": properties, "required": list(properties)}


def list_of(item: Schema) -> Schema:
    return {"type": "array", "items": item}


def page_of(name: str) -> Schema:
    link = or_null(TEXT | {"format": "uri"})
    return record(next=link, previous=link, results=list_of(ref(name)))


def one_of(*values: str) -> Schema:
    return TEXT | {"enum": list(values)}


def or_null(schema: Schema) -> Schema:
    if "$ref" in schema or "enum" in schema:
        return {"oneOf": [schema, {"type": "null"}]}
    return schema | {"type": [schema["type"], "null"]}


def noted(schema: Schema, description: str) -> Schema:
    return schema | {"description": description}


def declared(facts: tuple[Fact, ...]) -> Schema:
    """An object of declared inputs. Null or absent means unknown, and any other key is refused."""
    properties = {fact.key: noted(or_null(_value(fact)), _label(fact)) for fact in facts}
    required = [fact.key for fact in facts if fact.required]
    schema = OBJECT | {"properties": properties, "additionalProperties": False}
    return schema | {"required": required} if required else schema


def _label(fact: Fact) -> str:
    return f"{fact.label.en} ({fact.unit.en})" if fact.unit else fact.label.en


def _value(fact: Fact) -> Schema:
    limits = {"minimum": fact.minimum, "maximum": fact.maximum}
    limits = {name: limit for name, limit in limits.items() if limit is not None}
    items, text = {"maxItems": size_limit(fact)}, TEXT | {"maxLength": size_limit(fact)}
    if fact.kind == "object":
        return declared(fact.fields)
    if fact.kind == "objects":
        return list_of(declared(fact.fields)) | items
    choice = one_of(*(each.value for each in fact.choices))
    return {
        "text": text,
        "file": text,
        "number": NUMBER | limits,
        "pairs": list_of(list_of(NUMBER | limits) | {"minItems": 2, "maxItems": 2}) | items,
        "numbers": list_of(NUMBER | limits) | items,
        "integer": INTEGER | limits,
        "year": INTEGER,  # the limits are in the Common Era, and Buddhist years are taken too
        "boolean": BOOLEAN,
        "choice": choice,
        "choices": list_of(choice) | items,
        "province": text,
        "district": text,
    }[fact.kind]


POINT = {"latitude": or_null(NUMBER), "longitude": or_null(NUMBER)}
BUILDING = {
    "uid": UID,
    "reference": TEXT,
    "url": noted(TEXT, "The building's page."),
    "survey": noted(or_null(ref("Survey")), "The current survey."),
}
PHOTO = {
    "uid": UID,
    "tag": one_of("", *PhotoTag.values),
    "caption": TEXT,
    "url": noted(TEXT, "For a signed-in browser. With a token, use image_url."),
    "thumbnail_url": noted(TEXT, "For a signed-in browser. With a token, use small_image_url."),
    "image_url": TEXT,
    "small_image_url": TEXT,
    "width": INTEGER,
    "height": INTEGER,
    "sha256": noted(TEXT, "Of the stored JPEG."),
}
RESULT = {
    "id": INTEGER,
    "building": UID,
    "survey": UID,
    "revision": UID,
    "current": noted(BOOLEAN, "Whether its building shows it now."),
    "edition": TEXT,
    "created_at": MOMENT,
    "risk": ref("Risk"),
}

COMPONENTS: dict[str, Schema] = {
    "Errors": record(errors=OBJECT | {"additionalProperties": list_of(TEXT)}),
    "Problem": OBJECT | {"properties": {"detail": TEXT, "code": TEXT}, "required": ["detail"]},
    "Facts": declared(tuple(FACTS.values())),
    "Risk": record(
        level=noted(one_of("high", "medium", "low", "unknown"), "Unknown does not mean safe."),
        detailed_evaluation=noted(or_null(BOOLEAN), "Whether an engineer should evaluate it. Null: unknown."),
    ),
    "Building": record(
        **BUILDING,
        name=TEXT,
        campus=or_null(record(uid=UID, name=TEXT)),
        record_of=noted(one_of("building", "campus"), "A desk record may stand for a whole campus."),
        province=noted(or_null(TEXT), "Two-digit code."),
        district=noted(or_null(TEXT), "Four-digit code."),
        **POINT,
        source=or_null(one_of(*Source.values)),
        outcome=noted(or_null(one_of(*Outcome.values)), "How the last visit ended, if it brought no survey."),
        risk=ref("Risk"),
        computed_level=noted(TEXT, "The methods' level. It is the risk's, unless that is overruled."),
        overruled=noted(or_null(record(reason=TEXT, by=TEXT, at=MOMENT)), "If an engineer set the level."),
        failed_checks=noted(list_of(TEXT), "Calculators whose saved check failed, and so flags it."),
        undecided_checks=noted(list_of(TEXT), "Calculators whose saved check could not be decided."),
        result=noted(or_null(INTEGER), "The id of the result behind the risk."),
    ),
    "Survey": record(
        uid=UID,
        revision=noted(UID, "The latest. Send it as base_revision to correct the survey."),
        number=noted(INTEGER, "Of the revision, from 1."),
        building=UID,
        reference=TEXT,
        building_url=TEXT,
        campus=or_null(UID),
        state=one_of(*State.values),
        source=one_of(*Source.values),
        outcome=one_of(*Outcome.values),
        comment=noted(TEXT, "The reviewer's."),
        form_version=INTEGER,
        surveyor=noted(TEXT, "Their name."),
        surveyed_on=or_null(DAY),
        facts=ref("Facts"),
        extra_columns=noted(OBJECT, "An imported row's columns that are not facts, by header."),
        members=noted(OBJECT, "Columns and walls as counted."),
        position=noted(OBJECT, "How the position was taken."),
        risk=ref("Risk"),
        result=noted(INTEGER, "The id of the revision's latest result."),
        photos=list_of(record(**PHOTO)),
    ),
    "SentPhoto": record(**PHOTO),
    "Photo": record(**PHOTO, survey=UID, building=UID, created_at=MOMENT),
    "Result": record(
        **RESULT, working=noted(OBJECT, "What the screen calculator gave: every method, step by step.")
    ),
    "ResultSummary": record(**RESULT),
    "Calculator": record(
        name=TEXT, title=TEXT, url=TEXT, most_at_once=INTEGER, inputs=list_of(ref("CalculatorInput"))
    ),
    "CalculatorInput": record(
        key=TEXT,
        kind=TEXT,
        label=TEXT,
        help=or_null(TEXT),
        unit=or_null(TEXT),
        minimum=or_null(NUMBER),
        maximum=or_null(NUMBER),
        size_limit=noted(or_null(INTEGER), "The most items of a list, or characters of a text."),
        choices=list_of(record(value=TEXT, label=TEXT)),
        required=BOOLEAN,
        default={},
        fields=list_of(ref("CalculatorInput")),
    ),
    "NearbyBuilding": record(building=UID, name=TEXT, distance_m=NUMBER),
    "KnownBuilding": noted(
        record(**BUILDING), "The survey's facts include those kept from the building's other records."
    ),
    "CampusVisit": record(survey=UID, name=TEXT, outcome=one_of(*Outcome.values), surveyed_on=DAY),
    "FieldPack": record(
        user=record(uid=UID, name=TEXT),
        tables=noted(OBJECT, "What the phone scores with."),
        assignments=list_of(
            record(
                uid=UID,
                note=TEXT,
                kind=one_of("building", "campus"),
                name=TEXT,
                province=TEXT,
                district=TEXT,
                **POINT,
                building=or_null(ref("KnownBuilding")),
                campus=or_null(
                    record(
                        uid=UID,
                        name=TEXT,
                        facts=ref("Facts"),
                        record=noted(or_null(UID), "Its whole-campus record."),
                        visits=list_of(ref("CampusVisit")),
                    )
                ),
            )
        ),
        returned=list_of(ref("Survey")),
        own=list_of(
            record(
                building=UID,
                survey=UID,
                name=TEXT,
                province=TEXT,
                **POINT,
                state=one_of(*State.values),
                outcome=one_of(*Outcome.values),
            )
        ),
        surveyed=list_of({"type": "array", "prefixItems": [NUMBER, NUMBER, UID, TEXT]}),
        surveyed_complete=BOOLEAN,
    ),
}
