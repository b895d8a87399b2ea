from codes.shaking.sources import MAE_LAO_2014, read_shaking
from screening.analysis.scenarios.jobs import start
from screening.hazards.models import Scenario
from tests.geodata import finish_jobs


def run_scenario(user, **shaking):
    """Mae Lao 2014, unless another earthquake or a spectrum is given."""
    clean = read_shaking(shaking or {"earthquake": MAE_LAO_2014})
    scenario = start(Scenario(name="Drill", shaking=clean), user)
    finish_jobs()
    scenario.refresh_from_db()
    return scenario


def call_every_scenario_route(api):
    started = api.post(
        "/api/v1/scenarios/", {"name": "Drill", "earthquake": MAE_LAO_2014}, content_type="application/json"
    )
    address = started.json()["url"]
    waiting = api.get(address)
    finish_jobs()
    return [started, waiting, *map(api.get, ("/api/v1/scenarios/", address, f"{address}buildings/"))]
