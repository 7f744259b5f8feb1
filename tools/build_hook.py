"""Compiles the translations, and puts templates, static files and translations inside the wheel."""

import runpy
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class AssetsHook(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if self.target_name != "wheel":
            return
        runpy.run_path(str(Path(self.root, "tools", "translations.py")))["compile_catalogue"]()
        if version != "editable":
            for folder in ("templates", "static", "locale"):
                build_data["force_include"][folder] = f"config/assets/{folder}"
