"""Files of traces and zones, and layers made from them."""

import io
import json
import zipfile

import shapefile

from codes.ground.geometry.files import read_layer
from screening.core.models import Job, State
from screening.hazards import jobs
from tests.workers import run_here

# It passes 314 m east of `cast.SCHOOL`, which stands inside the zone.
TRACE = {"type": "LineString", "coordinates": [[99.829, 19.8], [99.829, 20.0]]}
ZONE = {
    "type": "Polygon",
    "coordinates": [[[99.82, 19.91], [99.828, 19.91], [99.828, 19.92], [99.82, 19.92], [99.82, 19.91]]],
}
GEM = {
    "name": "Test fault",
    "slip_type": "Sinistral-Normal",
    "net_slip_rate": "(1.5,0.5,2.5)",
    "average_dip": "(30,,)",
    "upper_seis_depth": "(0.0,,)",
    "lower_seis_depth": "(12.0,10,15)",
}
SLOPE = {"name": "Test slope", "force_kpa": 60, "debris_height_m": 0.9}


def geojson(*features, **members):
    listed = [{"type": "Feature", "geometry": shape, "properties": given} for shape, given in features]
    return json.dumps({"type": "FeatureCollection", "features": listed, **members}).encode()


def zipped(files):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def shapefile_parts(*features, encoding="utf-8"):
    files = {ending: io.BytesIO() for ending in ("shp", "shx", "dbf")}
    with shapefile.Writer(**files, encoding=encoding) as writer:
        for name in features[0][1]:
            writer.field(name[:10], "C", 80)
        for shape, given in features:
            writer.shape(shape)
            writer.record(*given.values())
    return {f"data/Layer.{ending}": file.getvalue() for ending, file in files.items()}


def finish_jobs():
    for job in Job.objects.filter(state=State.WAITING).order_by("pk"):
        assert run_here(job).state == State.DONE


def load_layer(admin, kind, *features, replaced=None):
    """Its job is left waiting."""
    layer = jobs.store_draft(admin, kind, kind, read_layer(geojson(*features), kind))
    jobs.load(admin, layer, layer.columns, replaced)
    return layer
