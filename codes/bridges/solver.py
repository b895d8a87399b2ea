"""Plane-section capacity under axial load and biaxial bending, compiled. Units are N, mm and radians.

x runs along the bridge and y across it. An angle is measured from x, and points at the compressed side.
Importing this module loads numba, so `section.py` does it on first use.
"""

from math import acos, atan2, cos, inf, pi, sin

import numpy as np
from numpy.typing import NDArray

from codes.dynamics.compiling import compiled

CRUSHING_STRAIN = 0.003
STEEL_MODULUS = 200_000.0
_MOST_ITERATIONS = 200

# Half the depth (or the radius), half the width (0 for a circle), f'c, fy, β1.
Concrete = tuple[float, float, float, float, float]
Bars = NDArray[np.float64]  # rows of x, y, area
# Nominal axial force, nominal moments along x and y, φ, and the neutral axis's depth and angle.
State = tuple[float, float, float, float, float, float]


@compiled
def _circle_block(radius: float, level: float, nx: float, ny: float) -> tuple[float, float, float]:
    """Area and first moments of the part beyond `level` in the direction n."""
    half_angle = acos(level / radius)
    first_moment = 2 / 3 * (radius * sin(half_angle)) ** 3
    return radius**2 * (half_angle - sin(2 * half_angle) / 2), first_moment * nx, first_moment * ny


@compiled
def _rectangle_block(hx: float, hy: float, level: float, nx: float, ny: float) -> tuple[float, float, float]:
    # Triangles fan out from a point on the cut, so the edge along the cut adds nothing.
    ox, oy = level * nx, level * ny
    area = sx = sy = 0.0
    xs, ys = (hx, -hx, -hx, hx, hx), (hy, hy, -hy, -hy, hy)
    for edge in range(4):
        x1, y1, x2, y2 = xs[edge] - ox, ys[edge] - oy, xs[edge + 1] - ox, ys[edge + 1] - oy
        d1, d2 = x1 * nx + y1 * ny, x2 * nx + y2 * ny
        if d1 <= 0 and d2 <= 0:
            continue
        if d1 < 0:
            x1, y1 = x1 + (x2 - x1) * d1 / (d1 - d2), y1 + (y2 - y1) * d1 / (d1 - d2)
        elif d2 < 0:
            x2, y2 = x1 + (x2 - x1) * d1 / (d1 - d2), y1 + (y2 - y1) * d1 / (d1 - d2)
        triangle = (x1 * y2 - x2 * y1) / 2
        area += triangle
        sx += triangle * (ox + (x1 + x2) / 3)
        sy += triangle * (oy + (y1 + y2) / 3)
    return area, sx, sy


@compiled
def _state(concrete: Concrete, bars: Bars, angle: float, share: float) -> State:
    """`share` is c / (c + the section's depth), which brings every neutral axis into 0 to 1."""
    hx, hy, fc, fy, beta1 = concrete
    nx, ny = cos(angle), sin(angle)
    top = hx if hy == 0 else hx * abs(nx) + hy * abs(ny)
    c = 2 * top * share / (1 - share)
    level = max(top - beta1 * c, -top)
    area, sx, sy = _circle_block(hx, level, nx, ny) if hy == 0 else _rectangle_block(hx, hy, level, nx, ny)
    block = 0.85 * fc
    p, mx, my = block * area, block * sx, block * sy
    farthest = 0.0
    for i in range(len(bars)):
        x, y = bars[i, 0], bars[i, 1]
        depth = top - x * nx - y * ny
        farthest = max(farthest, depth)
        stress = min(max(STEEL_MODULUS * CRUSHING_STRAIN * (1 - depth / c), -fy), fy)
        if depth < beta1 * c:
            stress -= block
        force = stress * bars[i, 2]
        p, mx, my = p + force, mx + force * x, my + force * y
    return p, mx, my, min(max(0.65 + 0.15 * (farthest / c - 1), 0.75), 0.90), c, angle


@compiled
def _next_guess(low: float, f_low: float, high: float, f_high: float, iteration: int) -> float:
    """False position, with a halving every fourth time so that the bracket always closes."""
    if iteration % 4 == 3 or f_low == -inf or f_high == inf:
        return (low + high) / 2
    return (low * f_high - high * f_low) / (f_high - f_low)


@compiled
def balance(concrete: Concrete, bars: Bars, angle: float, load: float, factored: bool, lever: float) -> State:
    """With the neutral axis at `angle`, the state where Pn (or φPn) = load + Mn / lever.

    An infinite lever fixes the load; no load and a finite lever fix the eccentricity.
    The force drops where a bar enters the block. A bracket closes only on a rise, so it finds a true root.
    """
    tolerance = 1e-10 * concrete[2] * concrete[0] ** 2
    low, f_low, high, f_high, moved = 0.0, -inf, 1.0, inf, 0
    for iteration in range(_MOST_ITERATIONS):
        share = _next_guess(low, f_low, high, f_high, iteration)
        state = _state(concrete, bars, angle, share)
        p, mx, my, phi, _, _ = state
        excess = p * (phi if factored else 1.0) - load - (mx * cos(angle) + my * sin(angle)) / lever
        if abs(excess) <= tolerance or (high - low < 1e-14 and low > 0 and high < 1):
            return state
        if high - low < 1e-14:
            break
        # Halving the end that has stood still (the Illinois rule) keeps false position quick.
        if excess < 0:
            low, f_low, f_high, moved = share, excess, f_high / (2 if moved < 0 else 1), -1
        else:
            high, f_high, f_low, moved = share, excess, f_low / (2 if moved > 0 else 1), 1
    raise ArithmeticError("No neutral axis balances this load: it is beyond the section's strength.")


@compiled
def capacity(concrete: Concrete, bars: Bars, direction: float, load: float, factored: bool) -> State:
    """The state that carries the load with its moment pointing in `direction`."""
    dx, dy = cos(direction), sin(direction)
    # A moment is always within a right angle of its neutral axis's normal.
    low, f_low, high, f_high, moved = direction - pi / 2, -inf, direction + pi / 2, inf, 0
    before = after = (0.0, 0.0, 0.0, 0.0, 0.0, 0.0)
    for iteration in range(_MOST_ITERATIONS):
        angle = _next_guess(low, f_low, high, f_high, iteration)
        state = balance(concrete, bars, angle, load, factored, inf)
        turn = atan2(state[2] * dx - state[1] * dy, state[1] * dx + state[2] * dy)
        if abs(turn) < 1e-8:
            return state
        if turn < 0:
            before, low, f_low, f_high, moved = state, angle, turn, f_high / (2 if moved < 0 else 1), -1
        else:
            after, high, f_high, f_low, moved = state, angle, turn, f_low / (2 if moved > 0 else 1), 1
        if high - low < 1e-10 and f_low > -inf and f_high < inf:
            # A bar entering the block made the moment jump over the direction: bridge the gap by its chord.
            short, past = before[1] * dy - before[2] * dx, after[2] * dx - after[1] * dy
            part = short / (short + past)
            mx, my = before[1] + part * (after[1] - before[1]), before[2] + part * (after[2] - before[2])
            return state[0], mx, my, state[3], state[4], angle
    raise ArithmeticError("No neutral axis gives a moment in this direction.")
