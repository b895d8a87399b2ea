"""The HL-93 reaction on a pier between simple spans. Lengths in m, loads in kN."""

from collections.abc import Sequence

# Each axle's position and load.
TRUCK = ((0.0, 35), (4.3, 145), (8.6, 145))
TANDEM = ((0.0, 110), (1.2, 110))
LANE_KN_PER_M = 9.3
IMPACT = 1.33
PRESENCE = {1: 1.20, 2: 1.00, 3: 0.85}
PRESENCE_OF_MORE = 0.65


def axle_reaction(spans: Sequence[float]) -> float:
    """The influence line peaks at the pier, so the worst position has an axle there."""
    ahead, behind = (*spans, 0.0)[:2]

    def share(offset: float) -> float:
        span = ahead if offset >= 0 else behind
        return 1 - abs(offset) / span if abs(offset) < span else 0.0

    return max(
        sum(load * share(heading * (position - over_pier)) for position, load in vehicle)
        for vehicle in (TRUCK, TANDEM)
        for over_pier, _ in vehicle
        for heading in (1, -1)
    )


def lane_reaction(spans: Sequence[float]) -> float:
    return LANE_KN_PER_M * sum(spans) / 2


def worst_lanes(lanes: int) -> tuple[int, float]:
    """How many lanes to load, and that number times its multiple presence factor."""
    factors = {loaded: loaded * PRESENCE.get(loaded, PRESENCE_OF_MORE) for loaded in range(1, lanes + 1)}
    return max(factors.items(), key=lambda item: item[1])
