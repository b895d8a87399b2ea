"""Small ground-motion files."""

import io
import zipfile

import numpy as np
from django.core.files.uploadedfile import SimpleUploadedFile

DT = 0.01


def wave(peak=0.2, period=0.5):
    times = np.arange(400) * DT
    shape = np.sin(2 * np.pi * times / period) * np.sin(np.pi * times / 4)
    return (peak * shape / np.abs(shape).max()).round(7)


def at2(values, quantity="ACCELERATION TIME SERIES IN UNITS OF G"):
    header = f"TEST\nA made-up motion\n{quantity}\nNPTS= {len(values)}, DT= .0100 SEC\n"
    return (header + "".join(f"{value:.7E}\n" for value in values)).encode()


def columns(values):
    return "".join(f"{number * DT:.2f}\t{value:.7f}\n" for number, value in enumerate(values)).encode()


def zipped(files):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def upload(client, files, **fields):
    chosen = [SimpleUploadedFile(name, content) for name, content in files.items()]
    return client.post("/motions/", {"name": "Northern set", "files": chosen, **fields})
