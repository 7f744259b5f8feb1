"""The regulator's package, which a worker packs when the month's documents are large."""

from datetime import date, datetime
from typing import IO

from django.utils.translation import gettext_lazy as _

from core.jobs.models import Job
from core.jobs.work import long_work
from settlement.reports.package import package_bytes, regulator_package

MOST_BYTES_AT_ONCE = 100 * 2**20


def open_package(month: date, *, now: datetime) -> IO[bytes]:
    if package_bytes(month) <= MOST_BYTES_AT_ONCE:
        return regulator_package(month)
    return pack.finished(month=month.isoformat(), now=now).open_file()


@long_work("settlement.package", _("The package for the regulator"))
def pack(job: Job, *, month: str) -> None:
    with regulator_package(date.fromisoformat(month), report=job.report) as package:
        job.keep_file(package)
