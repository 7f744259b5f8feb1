"""Runs tests with the lowest or the newest versions that pyproject.toml allows, in a venv that is thrown away.

python -m tools.try_versions lowest [PYTEST ARGUMENTS]
"""

import subprocess
import sys
import tempfile
import venv
from argparse import REMAINDER, ArgumentParser
from pathlib import Path

ROOT = Path(__file__).parents[1]
RESOLUTIONS = {"lowest": "lowest-direct", "newest": "highest"}


def install(folder: Path, resolution: str) -> None:
    """Only our own dependencies are lowered. Theirs, and the tools for testing, are the newest that fit."""
    venv.create(folder, with_pip=True)
    python, pins = folder / "bin/python", folder / "pins.txt"

    def run(*words: object) -> None:
        subprocess.run([str(python), "-m", *map(str, words)], cwd=ROOT, check=True)

    run("pip", "install", "--quiet", "--disable-pip-version-check", "uv")
    options = ["--quiet", "--python", python]
    run("uv", "pip", "compile", *options, "--resolution", resolution, "pyproject.toml", "-o", pins)
    run("uv", "pip", "install", *options, "--compile-bytecode", "-c", pins, "-e", ".[dev]")
    run("uv", "pip", "tree", "--python", python, "--package=rezerv", "--depth=1")


def main() -> int:
    parser = ArgumentParser("python -m tools.try_versions", description=__doc__)
    parser.add_argument("versions", choices=RESOLUTIONS)
    parser.add_argument("tests", nargs=REMAINDER, help="default: all")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory(prefix="rezerv-versions-") as folder:
        install(Path(folder), RESOLUTIONS[arguments.versions])
        return subprocess.run([Path(folder, "bin/pytest"), *arguments.tests], cwd=ROOT).returncode


if __name__ == "__main__":
    sys.exit(main())
