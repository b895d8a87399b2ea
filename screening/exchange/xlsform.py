"""The questionnaire as an XLSForm."""

from typing import BinaryIO


def write_xlsform(out: BinaryIO) -> None:
    raise NotImplementedError
