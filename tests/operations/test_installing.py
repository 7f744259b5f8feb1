"""The project as others get it: built from a git URL, installed as a wheel, and run away from the checkout."""

import io
import json
import shutil
import signal
import subprocess
import sys
import sysconfig
import tomllib
from importlib.metadata import requires
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name
from pypdf import PdfReader

from tests.support.cluster import ROOT, Web
from tests.support.processes import clean_environment, reserve_port

pytestmark = pytest.mark.processes


def run(*command, cwd):
    done = subprocess.run(
        [*map(str, command)], cwd=cwd, env=clean_environment(), capture_output=True, text=True
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def repository(folder):
    """The checkout as it stands, committed or not."""
    if not (shutil.which("git") and (ROOT / ".git").exists()):
        pytest.skip("needs git and a checkout")
    for name in run("git", "ls-files", "-zco", "--exclude-standard", cwd=ROOT).split("\0"):
        if (ROOT / name).is_file():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, folder / name)
    identity = ["-c", "user.name=Test", "-c", "user.email=test@example.test", "-c", "commit.gpgsign=false"]
    for words in (["init"], ["add", "."], [*identity, "commit", "-m", "All"]):
        run("git", *words, cwd=folder)
    return folder


def install(source, folder):
    """Into a new environment that borrows only the dependencies from this one, so nothing is downloaded."""
    run(sys.executable, "-m", "venv", "venv", cwd=folder)
    [packages] = folder.glob("venv/lib/*/site-packages")
    (packages / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    pip, offline = (
        folder / "venv/bin/pip",
        ["--no-deps", "--no-index", "--no-build-isolation", "--no-cache-dir"],
    )
    run(pip, "wheel", *offline, f"git+{source.as_uri()}", cwd=folder)
    run(pip, "install", *offline, "--ignore-installed", *folder.glob("rezerv-*.whl"), cwd=folder)
    shutil.rmtree(source)
    where = run(folder / "venv/bin/python", "-c", "import config; print(config.__file__)", cwd=folder)
    assert Path(where.strip()).is_relative_to(packages)
    return folder / "venv/bin/rezerv"


def test_the_pins_alone_hold_all_that_the_product_needs():
    """The tests' own dependencies would hide a gap, which only `make run` or an image would then meet."""

    def needed_by(requirements, extras):
        for wanted in map(Requirement, requirements or []):
            if not wanted.marker or any(wanted.marker.evaluate({"extra": extra}) for extra in {"", *extras}):
                yield canonicalize_name(wanted.name)
                yield from needed_by(requires(wanted.name), wanted.extras)

    declared = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"]
    pinned = {Requirement(line).name for line in (ROOT / "requirements.txt").read_text().splitlines()}
    assert set(needed_by(declared, [])) - pinned == set()


def test_the_installed_demo_has_its_pages_files_fonts_and_ukrainian(tmp_path):
    rezerv, data = install(repository(tmp_path / "source"), tmp_path), tmp_path / "data"
    options = {"cwd": tmp_path, "env": clean_environment(REZERV_DATA_DIR=data)}
    demo = Web(rezerv, "demo", log=tmp_path / "demo.log", **options)
    try:
        demo.start()
        assert "Аукціони" in demo.ask("GET", "/", language="uk").body.decode()
        assert "Auctions" in demo.ask("GET", "/", language="en").body.decode()
        for file in ["css/rezerv.css", "vendor/ibm-plex-sans/IBMPlexSans-Regular.woff2"]:
            assert demo.ask("GET", f"/static/{file}").body == (ROOT / "static" / file).read_bytes()

        accounts = json.loads((data / "demo-accounts.json").read_bytes())
        assert accounts["operator"]["password"] in demo.output
        assert demo.ask("GET", "/api/v1/notices/", token=accounts["operator"]["token"]).status == 200
        assert demo.stop(signal.SIGINT) == 0
    finally:
        demo.kill()

    stored = (path.read_bytes() for path in data.glob("files/*/*"))
    page = PdfReader(
        io.BytesIO(max((content for content in stored if content.startswith(b"%PDF")), key=len))
    ).pages[0]
    fonts = [font.get_object()["/BaseFont"] for font in page["/Resources"]["/Font"].values()]
    assert {"Noto" in font for font in fonts} == {True}

    real = subprocess.run(
        [rezerv, "serve", "--port", str(reserve_port())], capture_output=True, text=True, **options
    )
    assert (real.returncode, "never mix" in real.stderr) == (2, True)
