"""Mae Lao 2014 and Bangkok 2025 on invented stocks, beside the reported counts: the manual's two tables."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import shapely

from codes.facts import read_facts
from codes.shaking.calculators import stock_of
from codes.shaking.damage import MEASURES, Stock, estimate
from codes.shaking.sources import MAE_LAO_2014, bangkok_2025, read_shaking, source_of
from codes.shaking.spectra import Array, Sites
from codes.thailand.outlines import district_geometries

REGULAR = {"year_built": 1995, "soft_storey": False, "short_columns": False, "torsion": False}
CHIANG_RAI_HOUSES = {("W1", 1): 200_000, ("C3", 1): 200_000, ("C3", 2): 100_000}  # by type and storeys
BANGKOK_BUILDINGS = {
    ("C3", 2): 1_500_000,
    ("C3", 4): 300_000,
    ("C3", 8): 20_000,
    ("C2", 20): 3_000,
    ("C2", 35): 1_000,
}
GRID_DEGREES = 0.02
HEAD = "| {} | Reported | Model | Its range | Model ÷ reported |\n|---|--:|--:|--:|--:|"


def spread_over(province: str) -> tuple[Array, Array]:
    """A grid of positions, and their shares: equal among districts, and even within each."""
    positions, shares, districts = [], [], district_geometries(province)
    for shape in map(shapely.geometry.shape, districts.values()):
        west, south, east, north = shape.bounds
        x, y = np.meshgrid(np.arange(west, east, GRID_DEGREES), np.arange(south, north, GRID_DEGREES))
        inside = shapely.contains_xy(shape, x, y)
        positions += zip(y[inside], x[inside], strict=True)
        shares += [1 / len(districts) / inside.sum()] * inside.sum()
    return np.array(positions), np.array(shares)


def totals(
    shaking: dict[str, Any],
    stock: dict[tuple[str, int], int],
    facts: dict[str, Any],
    spread: tuple[Array, Array],
) -> dict[str, Array]:
    """Each measure as expected, low and high."""
    source, (positions, shares) = source_of(read_shaking(shaking)), spread
    sums = np.zeros((3, len(MEASURES)))
    for (kind, storeys), count in stock.items():
        one = stock_of(read_facts(REGULAR | facts | {"building_type": kind, "storeys": storeys}).facts)
        copies = [[each.repeat(len(shares), axis=0) for each in part] for part in (one.sites[2:], one[1:])]
        found = estimate(source, Stock(Sites(*positions.T, *copies[0]), *copies[1]))
        sums += count * shares @ np.array([found.expected, found.low, found.high])
    return dict(zip(MEASURES, sums.T, strict=True))


def row(name: str, reported: int, figures: Array) -> str:
    model, low, high, ratio = (f"{float(f'{each:.2g}'):,g}" for each in (*figures, figures[0] / reported))
    return f"| {name} | {reported:,} | {model} | {low} to {high} | {ratio} |"


def lines() -> Iterator[str]:
    houses = {"district": "5716", "use": "house", "occupants": 3}
    north = totals({"earthquake": MAE_LAO_2014}, CHIANG_RAI_HOUSES, houses, spread_over("57"))
    yield HEAD.format("Mae Lao 2014")
    yield row("Damaged: slight or worse", 9314, north["slight"])
    yield row("Damaged: moderate or worse", 9314, north["moderate"])
    yield row("Beyond repair: complete", 56, north["complete"])
    yield row("Deaths, by day", 1, north["deaths_day"])
    one_place = np.array([[13.83, 100.56]]), np.ones(1)
    capital = totals({"spectrum": bangkok_2025()}, BANGKOK_BUILDINGS, {"district": "1030"}, one_place)
    yield "\n" + HEAD.format("Bangkok 2025")
    yield row("Inspected: slight or worse", 3130 + 211 + 34, capital["slight"])
    yield row("Yellow or red: moderate or worse", 211 + 34, capital["moderate"])
    yield row("Red: extensive or worse", 34, capital["extensive"])


if __name__ == "__main__":
    print(*lines(), sep="\n")
