"""The model as one Python script. Every analysis runs this same text."""

import ast
from functools import cache
from importlib.resources import files
from pprint import pformat

from codes.frame.model.layout import Frame

_PACKAGE = "codes.frame.model"
_PARTS = ("layout", "strength", "sections", "structure", "damage", "analyses", "command")
_HEADING = '''"""A concrete frame with masonry infill, written by quakescreen, in kN, metres and seconds.

Needs Python 3.11 or later and `pip install openseespy` (on Debian, also libblas3 and liblapack3).
Run it with no arguments for the periods and pushovers. Edit FRAME to change the building.
"""'''


def standalone(frame: Frame) -> str:
    """The script for a clean frame, which enters it only as a literal."""
    imports, source = _model_source()
    data = f"FRAME = {pformat(frame, width=110, sort_dicts=False)}"
    ending = 'if __name__ == "__main__":\n    main(FRAME)\n'
    return "\n\n\n".join((f"{_HEADING}\n\n{imports}\n\n{data}", source, ending))


@cache
def _model_source() -> tuple[str, str]:
    """The parts' imports from outside the model, and all that follows their imports."""
    imports, bodies = set(), []
    for part in _PARTS:
        text = (files(_PACKAGE) / f"{part}.py").read_text(encoding="utf-8")
        module = ast.parse(text)
        own = [node for node in module.body if isinstance(node, ast.Import | ast.ImportFrom)]
        imports |= {line for line in map(ast.unparse, own) if _PACKAGE not in line}
        body = "\n".join(text.splitlines()[own[-1].end_lineno :]).strip()
        bodies.append(f"# ---- {ast.get_docstring(module)}\n\n{body}")
    return "\n".join(sorted(imports)), "\n\n\n".join(bodies)
