"""Telling a broken machine from a bug, so that a client knows to try again."""

import errno
import sqlite3

from django.db import Error, InterfaceError, OperationalError
from django.utils.translation import gettext as _

from core.rules.refusals import Refusal

_NO_ROOM = {errno.ENOSPC, errno.EDQUOT, errno.EFBIG}
_SQLITE_NO_ROOM = ("SQLITE_FULL", "SQLITE_IOERR_WRITE", "SQLITE_IOERR_SHMSIZE")
_SQLITE_DOWN = ("SQLITE_BUSY", "SQLITE_LOCKED", "SQLITE_IOERR", "SQLITE_CANTOPEN", "SQLITE_READONLY")
_POSTGRES_DISK_FULL, _POSTGRES_READ_ONLY = "53100", "25006"


class Unavailable(Refusal):
    """Nothing is wrong with the request, and the same one may succeed later."""

    status = 503


def breakdown(error: BaseException | None) -> Unavailable | None:
    if is_lack_of_room(error):
        message = _("The platform has run out of disk space, and nothing was saved. Try again shortly.")
        return Unavailable("disk_full", message)
    if isinstance(error, Error) and _is_down(error):
        message = _(
            "The database isn't answering. Try again shortly, and check whether your request took effect."
        )
        return Unavailable("database_unavailable", message)
    return None


def is_lack_of_room(error: BaseException | None) -> bool:
    if isinstance(error, Error):
        return _code(error) in (_POSTGRES_DISK_FULL, *_SQLITE_NO_ROOM)
    return isinstance(error, OSError) and error.errno in _NO_ROOM


def _is_down(error: Error) -> bool:
    if isinstance(error.__cause__, sqlite3.Error):
        return _code(error).startswith(_SQLITE_DOWN)
    return isinstance(error, OperationalError | InterfaceError) or _code(error) == _POSTGRES_READ_ONLY


def _code(error: Error) -> str:
    return getattr(error.__cause__, "sqlstate", None) or getattr(error.__cause__, "sqlite_errorname", "")
