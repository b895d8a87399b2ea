"""Put compiled translations in the wheel, wherever it is built from."""

import runpy
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class CompileTranslations(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        root = Path(self.root).resolve()
        compile_stale = runpy.run_path(str(root / "codes" / "translations.py"))["compile_stale"]
        for path in compile_stale():
            build_data["force_include"][str(path)] = f"codes/{path.relative_to(root).as_posix()}"
