"""The storey model in OpenSeesPy: the peer for the benchmark and the reference for the tests."""

import os
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import openseespy.opensees as ops

from codes.dynamics.records import GRAVITY, Record
from codes.dynamics.storeys import StoreyModel

# Each is (integrator, algorithm). The explicit one factorises its matrix only once.
SCHEMES = {
    "Newmark with Newton": (("Newmark", 0.5, 0.25), ("Newton",)),
    "Newmark without iteration": (("Newmark", 0.5, 0.25), ("Linear",)),
    "central differences": (("CentralDifference",), ("Linear", "-factorOnce")),
}


def opensees_drifts(
    model: StoreyModel, record: Record, scale: float, step_s: float, scheme: str = "Newmark with Newton"
) -> np.ndarray:
    """Peak drift per storey; infinite if the analysis fails. One call steps the whole record, in C++."""
    ops.wipe()
    ops.logFile(os.devnull, "-noEcho")
    _build(model)
    ops.rayleigh(2 * model.damping * 2 * np.pi / model.periods_s[0], 0, 0, 0)
    values = record.acceleration_g.tolist()
    ops.timeSeries("Path", 1, "-dt", record.dt_s, "-values", *values, "-factor", scale * GRAVITY)
    ops.pattern("UniformExcitation", 1, 1, "-accel", 1)
    integrator, algorithm = SCHEMES[scheme]
    ops.constraints("Plain")
    ops.numberer("Plain")
    ops.system("BandGeneral" if algorithm[-1] != "-factorOnce" else "ProfileSPD")
    ops.test("NormDispIncr", 1e-8, 30)
    ops.algorithm(*algorithm)
    ops.integrator(*integrator)
    ops.analysis("Transient")
    count = len(model.springs)
    with TemporaryDirectory() as folder:
        file = Path(folder) / "envelope.txt"
        ops.recorder("EnvelopeElement", "-file", str(file), "-eleRange", 1, count, "deformation")
        failed = ops.analyze(int(record.duration_s / step_s + 1e-6), step_s)
        ops.wipe()
        if failed:
            return np.full(count, np.inf)
        return np.array(file.read_text().split()[-count:], dtype=float) / model.heights_m


def _build(model: StoreyModel) -> None:
    ops.model("basic", "-ndm", 1, "-ndf", 1)
    ops.node(0, 0.0)
    ops.fix(0, 1)
    for level, springs in enumerate(model.springs, start=1):
        ops.node(level, 0.0, "-mass", float(model.masses_t[level - 1]))
        tags = [100 * level + number for number in range(1, len(springs) + 1)]
        for tag, points in zip(tags, springs, strict=True):
            envelope = points[:, ::-1].ravel()
            ops.uniaxialMaterial("Hysteretic", tag, *envelope.tolist(), *(-envelope).tolist(), 1, 1, 0, 0, 0)
        if model.p_delta:
            carried = GRAVITY * float(model.masses_t[level - 1 :].sum())
            tags.append(100 * level + 99)
            ops.uniaxialMaterial("Elastic", tags[-1], -carried / float(model.heights_m[level - 1]))
        ops.uniaxialMaterial("Parallel", level, *tags)
        ops.element("zeroLength", level, level - 1, level, "-mat", level, "-dir", 1)
