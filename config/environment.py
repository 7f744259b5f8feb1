"""What the operator sets in the environment, read and checked in one place."""

import json
import os
from pathlib import Path
from typing import Any
from urllib.parse import SplitResult, parse_qsl, urlencode, urlsplit

from core.rules.refusals import BadInput

_PACKAGE = Path(__file__).resolve().parent
# A wheel carries templates, static files and translations inside this package; a checkout has them beside it.
ASSETS_DIR = _PACKAGE / "assets" if (_PACKAGE / "assets").is_dir() else _PACKAGE.parent
PACKAGES = (
    "config",
    "settlement",
    "balancing",
    "curtailment",
    "monitoring",
    "auctions",
    "billing",
    "providers",
    "core",
)
NAMES_READ: set[str] = set()


def text(name: str, default: str = "") -> str:
    NAMES_READ.add(name)
    return os.environ.get(name, "").strip() or default


def url(name: str, *schemes: str, default: str = "") -> SplitResult | None:
    value = text(name, default)
    if not value:
        return None
    try:
        parts = urlsplit(value)
        _ = parts.port
    except ValueError:
        # Python's own message may quote the password.
        message = f"{name} is not a valid URL. Check its port, and percent-encode / ? # [ ] in a password."
        raise BadInput("wrong_setting", message) from None
    if parts.scheme not in schemes:
        allowed = " or ".join(f"{scheme}://" for scheme in schemes)
        raise BadInput("wrong_setting", f"{name} must start with {allowed}.")
    # PostgreSQL alone can do without a host, through its socket.
    if not parts.hostname and "postgres" not in schemes:
        raise BadInput("wrong_setting", f"{name} names no host.")
    return parts


def redis_url() -> str:
    """With TLS the certificate and its name are checked, which Celery does only when the URL asks for it."""
    parts = url("REDIS_URL", "redis", "rediss")
    if parts is None or parts.scheme == "redis":
        return text("REDIS_URL")
    options = dict(parse_qsl(parts.query))
    # Celery knows each value by two names and Redis's client by one. Celery takes any other for "none".
    wanted = options.get("ssl_cert_reqs", "required").lower().removeprefix("cert_")
    if wanted not in ("required", "optional", "none"):
        raise BadInput("wrong_setting", "In REDIS_URL, ssl_cert_reqs must be required, optional or none.")
    options["ssl_cert_reqs"] = wanted
    if wanted != "none":
        options.setdefault("ssl_check_hostname", "true")
    return parts._replace(query=urlencode(options)).geturl()


def choice(name: str, *choices: str, default: str) -> str:
    if (value := text(name, default).lower()) not in choices:
        raise BadInput("wrong_setting", f"{name} must be one of: {', '.join(choices)}.")
    return value


def json_object(name: str) -> dict[str, Any]:
    try:
        value = json.loads(text(name, "{}"))
    except ValueError:
        value = None
    if not isinstance(value, dict):
        raise BadInput(
            "wrong_setting", f'{name} must be a JSON object, such as {{"location": "/srv/files"}}.'
        )
    return value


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
