"""The screening methods, in the order that they are shown."""

from codes.methods import dpt, dpt_modified, fema, ncree, nrc, priority_index, ruggieri, tohoku
from codes.methods.method import LEVELS, Building, Method

__all__ = ["LEVELS", "METHODS", "Building", "Method"]

METHODS: dict[str, Method] = {
    module.METHOD.name: module.METHOD
    for module in (fema, dpt, nrc, ncree, tohoku, ruggieri, dpt_modified, priority_index)
}
