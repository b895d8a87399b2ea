from collections import Counter
from itertools import pairwise

import pytest

from codes.thailand.places import PROVINCES
from screening.buildings.outlines import province_outlines


def provinces_at(longitude, latitude):
    def crossings(rings):
        return sum(
            (y1 > latitude) != (y2 > latitude) and longitude < x1 + (latitude - y1) * (x2 - x1) / (y2 - y1)
            for ring in rings
            for (x1, y1), (x2, y2) in pairwise(ring)
        )

    return [code for code, rings in province_outlines().items() if crossings(rings) % 2]


def test_every_province_has_closed_rings():
    outlines = province_outlines()
    assert outlines.keys() == PROVINCES.keys()
    assert all(ring[0] == ring[-1] and len(ring) > 3 for rings in outlines.values() for ring in rings)


@pytest.mark.parametrize(
    ("code", "longitude", "latitude"),
    [
        ("57", 99.83, 19.91),  # Chiang Rai
        ("50", 98.98, 18.79),  # Chiang Mai
        ("10", 100.53, 13.75),  # Bangkok
        ("38", 103.65, 18.30),  # Bueng Kan, the newest province
        ("34", 104.86, 15.24),  # Ubon Ratchathani
        ("83", 98.35, 7.95),  # Phuket
        ("90", 100.47, 7.01),  # Hat Yai, in Songkhla
    ],
)
def test_towns_lie_in_their_own_province_only(code, longitude, latitude):
    assert provinces_at(longitude, latitude) == [code]


@pytest.mark.parametrize("code", ["14", "40", "52", "60", "66"])
def test_an_inland_province_shares_every_edge_with_a_neighbour(code):
    outlines = province_outlines()
    uses = Counter(
        frozenset(edge) for rings in outlines.values() for ring in rings for edge in pairwise(ring)
    )
    assert {uses[frozenset(edge)] for ring in outlines[code] for edge in pairwise(ring)} == {2}
