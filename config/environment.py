"""What the operator sets in the environment, read and checked in one place."""

import os
from pathlib import Path
from urllib.parse import SplitResult, urlsplit

from core.rules.refusals import BadInput

_PACKAGE = Path(__file__).resolve().parent
# A wheel carries templates, static files and translations inside this package; a checkout has them beside it.
ASSETS_DIR = _PACKAGE / "assets" if (_PACKAGE / "assets").is_dir() else _PACKAGE.parent


def text(name: str, default: str = "") -> str:
    return os.environ.get(name, "").strip() or default


def url(name: str, *schemes: str, default: str = "") -> SplitResult | None:
    value = text(name, default)
    if not value:
        return None
    try:
        parts = urlsplit(value)
        _ = parts.port
    except ValueError as error:
        raise BadInput("wrong_setting", f"{name} is not a valid URL: {error}.") from error
    if parts.scheme not in schemes:
        allowed = " or ".join(f"{scheme}://" for scheme in schemes)
        raise BadInput("wrong_setting", f"{name} must start with {allowed}.")
    return parts


def is_demo() -> bool:
    return text("REZERV_DEMO") == "1"


def data_dir() -> Path:
    shared = Path(text("XDG_DATA_HOME", "~/.local/share"))
    default = shared / ("rezerv-demo" if is_demo() else "rezerv")
    folder = Path(text("REZERV_DATA_DIR", str(default))).expanduser().resolve()
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as error:
        message = f"Can't make the data folder {folder}: {error.strerror}. Set REZERV_DATA_DIR to another."
        raise BadInput("wrong_setting", message) from error
    return folder
