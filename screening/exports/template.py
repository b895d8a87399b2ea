"""A blank inventory to fill in."""

from typing import BinaryIO


def write_template(out: BinaryIO, language: str, format: str) -> None:
    raise NotImplementedError
