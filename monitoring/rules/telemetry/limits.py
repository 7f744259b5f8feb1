"""How much telemetry one file may hold. A year of seconds is 31.6 million rows, and about 1.5 GB of text."""

from core.rules import formats
from core.rules.i18n import _
from core.rules.refusals import TooLarge
from core.tables import Limits

MB = 2**20
MAX_ROWS = 100_000_000
MAX_TEXT_BYTES = 8 * 1024 * MB
MAX_DAYS = 800
# A workbook is read whole, and a sheet ends at 12 days of seconds anyway.
WORKBOOK_LIMITS = Limits(file_bytes=200 * MB, unpacked_bytes=1024 * MB, rows=2**20, cells=20_000_000)


def too_large() -> TooLarge:
    message = _(
        "The telemetry is over the limit of %(rows)s rows, %(days)s days or %(size)s MB of text. Check its dates, or split it."
    )
    sizes = {"rows": MAX_ROWS, "days": MAX_DAYS, "size": MAX_TEXT_BYTES // MB}
    return TooLarge(
        "telemetry_too_large", message % {name: formats.number(size) for name, size in sizes.items()}
    )
