"""Logs as one JSON object a line, with no offer and no secret in them.

An error's text may quote what a bidder sent, and a path may hold an invitation's secret. So a line is built from
what is known to be safe, instead of being searched for what isn't.
"""

import json
import logging
import sys
import threading
import traceback
from datetime import UTC, datetime
from typing import Any

from config.environment import PACKAGES
from core.rules.refusals import Refusal

FORMAT = "rezerv-log/1"
# Our own messages, and Celery's about its broker. Of any other library we log only where it spoke.
_QUOTED = (*(f"{package}." for package in PACKAGES), "celery.worker.consumer", "celery.beat")
_MOST_CAUSES = 5


class JsonFormatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        line: dict[str, Any] = {
            "format": FORMAT,
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname.lower(),
            "logger": record.name,
            "process": record.process,
            **_subject(record),
        }
        if record.exc_info and record.exc_info[1]:
            line["errors"] = _chain(record.exc_info[1])
        return json.dumps(line, ensure_ascii=False, default=str)


def log_uncaught_errors() -> None:
    """Python's own reports of warnings and crashes would print an error's text."""
    logger = logging.getLogger(__name__)
    logging.captureWarnings(True)
    sys.excepthook = lambda _type, error, _trace: logger.critical("The process failed", exc_info=error)
    threading.excepthook = lambda crash: logger.critical("A thread failed", exc_info=crash.exc_value)


def _subject(record: logging.LogRecord) -> dict[str, Any]:
    if request := getattr(record, "request", None):
        match = getattr(request, "resolver_match", None)
        return {
            "message": "A request failed",
            "method": getattr(request, "method", None),
            "route": match and f"/{match.route}",
            "status": getattr(record, "status_code", None),
        }
    if record.name == "celery.app.trace":
        return {"message": "A task failed", "task": getattr(record, "data", {}).get("name")}
    if record.name == "py.warnings":
        place, kind, *_text = record.getMessage().split(": ")
        return {"message": kind, "at": place}
    if not record.name.startswith(_QUOTED):
        return {"message": "A library reported a problem", "at": f"{record.pathname}:{record.lineno}"}
    if not isinstance(record.args, tuple) or not record.args:
        return {"message": str(_safe(record.msg))}
    return {"message": (str(record.msg) % tuple(map(_safe, record.args))).strip()}


def _safe(value: object) -> object:
    if isinstance(value, BaseException):
        return " ".join(filter(None, [type(value).__name__, _cause(value.__cause__ or value)]))
    # Beat puts a whole stack in its message, and `errors` has that already.
    return "" if isinstance(value, list) else value


def _chain(error: BaseException | None) -> list[dict[str, Any]]:
    """The error, then what led to it."""
    chain: list[dict[str, Any]] = []
    while error and len(chain) < _MOST_CAUSES:
        frames = traceback.walk_tb(error.__traceback__)
        stack = [f"{frame.f_code.co_filename}:{line} {frame.f_code.co_name}" for frame, line in frames]
        name = f"{type(error).__module__}.{type(error).__qualname__}"
        chain.append({"type": name, "cause": _cause(error), "stack": stack})
        error = error.__cause__ or (None if error.__suppress_context__ else error.__context__)
    return chain


def _cause(error: BaseException) -> str | None:
    if isinstance(error, Refusal):
        return error.code
    if isinstance(error, OSError):
        return error.strerror
    if code := getattr(error, "sqlstate", None) or getattr(error, "sqlite_errorname", None):
        return code
    library, name = type(error).__module__.partition(".")[0], type(error).__name__
    # These come from the connection itself, before or without any statement.
    if (library, name) in [("psycopg", "OperationalError"), ("redis", "ConnectionError")]:
        return str(error).partition("\n")[0]
    return None
