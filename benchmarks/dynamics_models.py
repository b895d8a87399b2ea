"""Seeded storey models and motions, for the benchmark and the tests."""

import numpy as np

from codes.dynamics.records import GRAVITY, Record
from codes.dynamics.storeys import StoreyModel


def shaking(seed: int, duration_s: float = 30, dt_s: float = 0.01) -> Record:
    """Noise filtered like firm ground, which swells and fades, with a peak of 0.3 g."""
    count = round(duration_s / dt_s)
    hertz = np.fft.rfftfreq(count, dt_s)
    ratio = hertz / 2.5
    soil = (1 + 1.2j * ratio) / (1 - ratio**2 + 1.2j * ratio) * hertz**2 / (hertz**2 + 0.3**2)
    noise = np.fft.irfft(np.fft.rfft(np.random.default_rng(seed).normal(size=count)) * soil, count)
    time = np.linspace(0, 1, count)
    motion = noise * time**1.5 * np.exp(-6 * time)
    return Record(f"noise {seed}", dt_s, 0.3 * motion / np.abs(motion).max())


def infilled_frame(seed: int, storeys: int, damping: float = 0.05, p_delta: bool = True) -> StoreyModel:
    """Degrading columns in every storey, and brittle infill in most."""
    random = np.random.default_rng(seed)
    masses = random.uniform(100, 250, storeys)
    base_shear = random.uniform(0.25, 0.45) * GRAVITY * masses.sum()
    described = []
    for level, mass in enumerate(masses):
        shear = base_shear * (1 - level / (1.5 * storeys))
        shapes = [[[0.012, 1], [0.04, random.uniform(1, 1.3)], [0.15, random.uniform(0.2, 0.9)]]]
        if random.random() < 0.8:
            shapes.append(
                [[0.003, 0.7], [0.012, random.uniform(0.6, 1.2)], [0.045, random.uniform(0.05, 0.3)]]
            )
        springs = [
            {"points": (np.array(each) * [random.uniform(0.8, 1.2), shear]).tolist()} for each in shapes
        ]
        described.append({"height_m": random.uniform(2.8, 4), "mass_t": float(mass), "springs": springs})
    return StoreyModel.from_json(described, damping, p_delta)
