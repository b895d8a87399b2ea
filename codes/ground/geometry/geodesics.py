"""Lines on the WGS 84 ellipsoid. A trace runs along the shortest path between its corners."""

from functools import cache
from typing import TYPE_CHECKING

import numpy as np
import shapely
from numpy.typing import NDArray

if TYPE_CHECKING:
    from pyproj import Geod

Floats = NDArray[np.float64]
# A piece this short is straight to within centimetres on any of the maps that `nearest` draws.
LONGEST_PIECE_M = 5_000


@cache
def ellipsoid() -> "Geod":
    from pyproj import Geod

    return Geod(ellps="WGS84")


def length_m(lines: shapely.Geometry) -> float:
    parts = map(shapely.get_coordinates, shapely.get_parts(lines))
    return float(sum(ellipsoid().line_length(*corners.T) for corners in parts))


def in_short_pieces(lines: shapely.Geometry) -> shapely.MultiLineString:
    return shapely.MultiLineString(
        [_divided(shapely.get_coordinates(each)) for each in shapely.get_parts(lines)]
    )


def _divided(corners: Floats) -> Floats:
    lengths = np.asarray(ellipsoid().line_lengths(*corners.T))
    pieces, done = [], 0
    for place in np.flatnonzero(lengths > LONGEST_PIECE_M).tolist():
        (east, north), (next_east, next_north) = corners[place : place + 2]
        between = ellipsoid().npts(east, north, next_east, next_north, int(lengths[place] // LONGEST_PIECE_M))
        pieces += [corners[done : place + 1], np.array(between)]
        done = place + 1
    return np.concatenate([*pieces, corners[done:]])
