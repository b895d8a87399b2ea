"""Boore, Stewart, Seyhan and Atkinson (2014), global, with no basin term.

The coefficients are those of 2014-07-15, from pygmm 0.8.0 (MIT).
"""

from functools import cache

import numpy as np

from codes.shaking.spectra import Array, PeriodScale, Shaking, read_columns

MECHANISMS = ("unknown", "strike_slip", "normal", "reverse")  # in the order of e_0 to e_3
LEAST_MAGNITUDE, GREATEST_MAGNITUDE = 3.0, 8.5
REACH_KM = 300
# The table has rows for both PGA and 0.01 s, so PGA must stand before that.
_PGA_AT_S = 0.001


@cache
def _coefficients() -> dict[str, Array]:
    return read_columns("bssa14.csv")


def ground_motion(magnitude: float, mechanism: str, rjb_km: Array, vs30: Array, periods_s: Array) -> Shaking:
    """`rjb_km` and `vs30` (m/s) have a value for each site, and `periods_s` a row."""
    c, rjb = _coefficients(), rjb_km[:, None]
    grounds, ground = np.unique(vs30, return_inverse=True)
    speed = grounds[:, None]

    over = magnitude - c["M_h"]
    event = c[f"e_{MECHANISMS.index(mechanism)}"] + np.where(
        over <= 0, c["e_4"] * over + c["e_5"] * over**2, c["e_6"] * over
    )
    distance = np.sqrt(rjb**2 + c["h"] ** 2)
    on_rock = event + (c["c_1"] + c["c_2"] * (magnitude - 4.5)) * np.log(distance) + c["c_3"] * (distance - 1)
    linear = c["c"] * np.log(np.minimum(speed, c["V_c"]) / 760)
    f2 = c["f_4"] * (np.exp(c["f_5"] * (np.minimum(speed, 760) - 360)) - np.exp(400 * c["f_5"]))
    log_sa = on_rock + linear[ground] + f2[ground] * np.log((np.exp(on_rock[:, :1]) + 0.1) / 0.1)

    large = min(max(magnitude - 4.5, 0), 1)
    tau, phi = (c[f"{name}_1"] + large * (c[f"{name}_2"] - c[f"{name}_1"]) for name in ("tau", "phi"))
    far = (np.log(np.maximum(rjb, 1)) - np.log(c["R_1"])) / np.log(c["R_2"] / c["R_1"])
    soft = np.log(300 / speed) / np.log(300 / 225)
    phi = (phi - c["dphi_V"] * soft.clip(0, 1))[ground] + c["dphi_R"] * far.clip(0, 1)

    scale = PeriodScale(c["period_s"], periods_s, _PGA_AT_S)
    return Shaking(scale.read(log_sa), scale.read(np.sqrt(tau**2 + phi**2)), scale.read(tau))
