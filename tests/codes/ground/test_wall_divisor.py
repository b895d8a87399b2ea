from codes.calculators import run
from codes.ground.landslide_inputs import example_landslide


def test_higher_debris_never_needs_less_steel_than_lower():
    def needed(**changes):
        return run("landslide", example_landslide() | changes)["required"]["wall_vertical_steel"]

    assert needed(debris_height_m=1.5, wall_divisor=0.5) == needed(debris_height_m=1.0)
