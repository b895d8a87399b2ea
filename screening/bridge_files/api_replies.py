"""The shapes of the bridge routes, for the OpenAPI schema."""

from screening.api.replies import (
    BOOLEAN,
    INTEGER,
    MOMENT,
    NUMBER,
    OBJECT,
    TEXT,
    UID,
    Schema,
    declared,
    list_of,
    noted,
    one_of,
    or_null,
    record,
    ref,
)
from screening.bridges.facts import BRIDGE_FACTS, MOST_PIERS, PIER_FACTS


def _stated() -> Schema:
    bridge, pier = declared(BRIDGE_FACTS), declared(PIER_FACTS)
    pier["properties"]["uid"] = noted(or_null(TEXT), "Keeps a stored pier's results when it is renamed.")
    bridge["properties"]["piers"] = list_of(pier) | {"minItems": 1, "maxItems": MOST_PIERS}
    bridge["required"].append("piers")
    return bridge


_PIER = {
    "uid": UID,
    "name": TEXT,
    "url": noted(TEXT, "The pier's page."),
    "state": one_of("not_run", "stale", "unsolved", "current"),
    "result": noted(or_null(ref("PierResult")), "Null unless the state is current. Null does not mean safe."),
}
_SENT = OBJECT | {"additionalProperties": False}

COMPONENTS: dict[str, Schema] = {
    "BridgeFacts": _stated(),
    "NewBridge": _SENT | record(facts=ref("BridgeFacts")),
    "ChangedBridge": _SENT | record(facts=ref("BridgeFacts"), version=noted(INTEGER, "As you read it.")),
    "PierResult": record(
        dcr=noted(NUMBER, "Demand over capacity, in the governing mode."),
        dcr_axial=NUMBER,
        dcr_flexure=noted(or_null(NUMBER), "Null if the axial load alone crushes the pier."),
        dcr_shear=NUMBER,
        governing=one_of("axial", "flexure", "shear"),
        adequate=BOOLEAN,
        brittle=noted(BOOLEAN, "It would fail in shear before yielding (our own check)."),
        created_at=MOMENT,
    ),
    "Pier": record(
        **_PIER,
        bridge=UID,
        working=noted(
            or_null(OBJECT), "The whole output of pier-dcr, or its errors. Null if stale or not run."
        ),
    ),
    "Bridge": record(
        uid=UID,
        url=noted(TEXT, "The bridge's page."),
        version=INTEGER,
        facts=ref("BridgeFacts"),
        worst_dcr=noted(or_null(NUMBER), "Only a lower bound while any pier is pending."),
        adequate=noted(or_null(BOOLEAN), "False if any pier falls short; else null while any is pending."),
        brittle=BOOLEAN,
        pending_count=noted(INTEGER, "Piers with no current result."),
        piers=list_of(record(**_PIER)),
    ),
    "BridgeRun": record(job=UID, url=noted(TEXT, "The job's page.")),
}
