"""Spatial indexes: the nearest trace to a position, and the zone that holds it.

No one flat map keeps distances over a country. So positions are sorted into tiles, and each tile has an
index of the traces that can matter to it, drawn on an azimuthal equidistant map about its middle.
"""

from collections.abc import Sequence

import numpy as np
import shapely
from numpy.typing import NDArray

from codes.ground.geometry.geodesics import LONGEST_PIECE_M, Floats, ellipsoid

Places = NDArray[np.intp]
Tile = tuple[float, float]  # its middle, as longitude and latitude
NONE = -1
STRETCH = 8  # pieces of a trace that are indexed as one
TILE_DEGREES = 4
TILE_RADIUS_M = 320_000  # within which the map's scale is true to 0.05%
EARTH_RADIUS_M = 6_371_000
SPHERE_ERROR = 1.02
FAR_SIDE_M = 15_000_000


class TraceIndex:
    """Of at least one trace, each in WGS 84 and already `in_short_pieces`."""

    def __init__(self, traces: Sequence[shapely.Geometry]) -> None:
        lines, trace_of_line = shapely.get_parts(traces, return_index=True)
        corners, sizes = shapely.get_coordinates(lines), shapely.get_num_coordinates(lines)
        ends = sizes.cumsum() - 1
        line_of_corner = np.repeat(np.arange(len(lines)), sizes)
        along = np.arange(len(corners)) - (ends - sizes + 1)[line_of_corner]
        starts = np.flatnonzero((along % STRETCH == 0) & (along < sizes[line_of_corner] - 1))
        line = line_of_corner[starts]
        # A line's last stretch is filled up with its last corner.
        self._stretches = corners[np.minimum(starts[:, None] + np.arange(STRETCH + 1), ends[line][:, None])]
        self._trace_of_stretch = trace_of_line[line]
        self._directions = _directions(corners[starts])
        self._tiles: dict[Tile, tuple[shapely.STRtree, Places]] = {}

    def nearest(self, positions: Floats) -> tuple[Places, Floats]:
        """For rows of longitude and latitude: which trace, and how many metres away."""
        traces, metres = np.empty(len(positions), np.intp), np.empty(len(positions))
        middles = (np.floor(positions / TILE_DEGREES) + 0.5) * TILE_DEGREES
        middles[:, 1] = middles[:, 1].clip(-90, 90)
        tiles, tile_of_position = np.unique(middles, axis=0, return_inverse=True)
        for number, (longitude, latitude) in enumerate(tiles.tolist()):
            if (tile := (longitude, latitude)) not in self._tiles:
                self._tiles[tile] = self._index_for(tile)
            tree, trace_of_stretch = self._tiles[tile]
            here = tile_of_position.ravel() == number
            points = shapely.points(_flattened(positions[here], tile))
            found = tree.nearest(points)
            traces[here] = trace_of_stretch[found]
            metres[here] = shapely.distance(points, tree.geometries[found])
        return traces, metres

    def _index_for(self, tile: Tile) -> tuple[shapely.STRtree, Places]:
        cosines = (self._directions * _directions(np.array([tile]))).sum(axis=1)
        rough = EARTH_RADIUS_M * np.arccos(cosines.clip(-1, 1))
        kept = rough <= (rough.min() + 2 * TILE_RADIUS_M + STRETCH * LONGEST_PIECE_M) * SPHERE_ERROR
        flat = _flattened(self._stretches[kept].reshape(-1, 2), tile).reshape(-1, STRETCH + 1, 2)
        # The map's rim is one point of the Earth, so a stretch near it could be drawn right across the map.
        far = rough[kept] > FAR_SIDE_M
        flat[far] = flat[far, :1]
        return shapely.STRtree(shapely.linestrings(flat), node_capacity=4), self._trace_of_stretch[kept]


def _directions(positions: Floats) -> Floats:
    east, north = np.radians(positions).T
    return np.column_stack([np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)])


def _flattened(positions: Floats, tile: Tile) -> Floats:
    middle = np.full(positions.shape, tile)
    bearing, _, metres = ellipsoid().inv(*middle.T.tolist(), *positions.T.tolist())
    angle = np.radians(bearing)
    return np.column_stack([np.sin(angle) * metres, np.cos(angle) * metres])


class ZoneIndex:
    def __init__(self, zones: Sequence[shapely.Geometry]) -> None:
        self._tree = shapely.STRtree(zones)

    def holding(self, positions: Floats) -> Places:
        """The first zone that holds each position, its edge included, or NONE."""
        zones = self._tree.geometries
        position, zone = self._tree.query(shapely.points(positions))
        # A prepared shape answers quickly, but is not safe to share between threads: so each call has copies.
        used, copy_of_zone = np.unique(zone, return_inverse=True)
        copies = shapely.force_2d(zones[used])
        shapely.prepare(copies)
        inside = shapely.intersects_xy(copies[copy_of_zone], *positions[position].T)
        first = np.full(len(positions), len(zones), np.intp)
        np.minimum.at(first, position[inside], zone[inside])
        return np.where(first == len(zones), NONE, first)
