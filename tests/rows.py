"""Buildings as lists and maps read them, without the surveys behind them: quick to make by the thousand."""

import uuid

from screening.buildings.models import Building
from screening.buildings.search import fold

USUAL = {
    "province": "57",
    "district": "5701",
    "latitude": 19.91,
    "longitude": 99.83,
    "use": "school",
    "source": "field",
    "risk_level": "high",
    "detailed_evaluation": True,
}


def add_rows(organisation, count=1, **columns):
    """A column's value may be a function of the row's number."""
    rows = []
    for number in range(count):
        values = {key: value(number) if callable(value) else value for key, value in columns.items()}
        row = Building(organisation=organisation, reference=uuid.uuid4().hex, **USUAL | values)
        row.search_text = fold(row.name)
        rows.append(row)
    return Building.objects.bulk_create(rows)
