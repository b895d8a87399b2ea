"""The steps of a full analysis. Every argument but a record, and every result, is plain JSON.

    frame = read_frame(raw)
    modes = periods(frame)
    plan = plan_stripes(frame, {way: pushover(frame, way) for way in "xy"})
    runs = [shake(frame, record, im, plan) for im in plan["intensities"] for record in default_records(frame)]
    result = combine(runs, plan)

`periods`, `pushover` and `shake` each start one process, and may be called from any thread or worker.
"""

from codes.frame.process import available
from codes.frame.statics import periods, pushover
from codes.frame.stripes import MODEL_VERSION, combine, default_records, plan_stripes, shake, site_of

__all__ = [
    "MODEL_VERSION",
    "available",
    "combine",
    "default_records",
    "periods",
    "plan_stripes",
    "pushover",
    "shake",
    "site_of",
]
