import numpy as np
import pytest
import shapely
from geographiclib.geodesic import Geodesic
from scipy.optimize import minimize_scalar

from codes.ground.geometry.geodesics import in_short_pieces, length_m
from codes.ground.geometry.nearest import NONE, TraceIndex, ZoneIndex

EARTH = Geodesic.WGS84


def moved(position, bearing, metres):
    end = EARTH.Direct(position[1], position[0], bearing, metres)
    return end["lon2"], end["lat2"]


def true_distance(position, start, end):
    line = EARTH.InverseLine(*start[::-1], *end[::-1])

    def apart(along):
        at = line.Position(along)
        return EARTH.Inverse(*position[::-1], at["lat2"], at["lon2"])["s12"]

    within = minimize_scalar(apart, bounds=(0, line.s13), method="bounded", options={"xatol": 0.05}).fun
    return min(within, apart(0), apart(line.s13))


def check(traces, positions):
    index = TraceIndex([in_short_pieces(shapely.LineString(trace)) for trace in traces])
    for position, trace, metres in zip(positions, *index.nearest(np.array(positions)), strict=True):
        true = [true_distance(position, *each) for each in traces]
        assert metres == pytest.approx(min(true), rel=0.005, abs=1)
        assert true[trace] == pytest.approx(min(true), rel=0.005, abs=1)


def test_distances_agree_with_geographiclib_from_a_metre_to_across_the_country():
    draw, traces, positions = np.random.default_rng(9), [], []
    for length in (200, 4_900, 60_000, 700_000):
        start, bearing = (draw.uniform(98, 105), draw.uniform(6, 20)), draw.uniform(0, 360)
        traces.append((start, moved(start, bearing, length)))
        for away in np.geomspace(1, 900_000, 10):
            on_trace = moved(start, bearing, draw.uniform(0, length))
            positions.append(moved(on_trace, draw.uniform(0, 360), away))
    check(traces, positions)


def test_a_long_trace_across_both_utm_zones_and_the_corners_of_tiles():
    check(
        [((98, 19.99), (105, 19.99))], [(102, 20.02), (99.9999, 19.9999), (100, 20), (104, 20.01), (102, 6)]
    )


def test_traces_in_another_part_of_the_world():
    antipode = ((-78.5, -18), (-77.5, -18))
    check([((140, 35), (141, 38)), ((179, -20), (-179, -21)), antipode], [(100, 19), (180, -20), (0, 90)])


def test_the_nearer_of_two_distant_traces_wins():
    here = (100.01, 19.9)
    for bearing in range(0, 360, 45):
        starts = [moved(here, bearing, 400_000), moved(here, bearing + 100, 403_000)]
        check([(start, moved(start, 0, 10)) for start in starts], [here])


def test_a_trace_keeps_its_length_when_divided():
    trace = shapely.LineString([(99, 19), moved((99, 19), 70, 123_000)])
    assert length_m(in_short_pieces(trace)) == pytest.approx(123_000)


def test_a_zone_holds_its_edge_but_not_its_hole():
    ring = shapely.box(0, 0, 3, 3).difference(shapely.box(1, 1, 2, 2))
    index = ZoneIndex([ring, shapely.box(2.5, 0, 5, 1)])
    positions = np.array([(0, 1), (1.5, 1.5), (2.7, 0.5), (4, 0.5), (9, 9)], float)
    assert index.holding(positions).tolist() == [0, NONE, 0, 1, NONE]
    assert index.holding(positions[-1:]).tolist() == [NONE]
