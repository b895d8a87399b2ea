"""Put compiled translations in the wheel, wherever it is built from."""

import runpy
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class CompileTranslations(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        root = Path(self.root)
        compile_stale = runpy.run_path(str(root / "config" / "catalogues.py"))["compile_stale_catalogues"]
        build_data["artifacts"] += [
            f"/{path.relative_to(root)}" for path in compile_stale(root / "screening")
        ]
