from functools import cached_property

from django.db import models

from billing.cases.models import Entry
from core.db.models import AppendOnly
from core.files.models import StoredFile
from core.rules.refusals import Fault
from settlement.decades.models import Settlement
from settlement.inputs.confirmations import as_asked
from settlement.rules.metering import unpack
from settlement.rules.statement import Hour

METERING_FORMAT = 1


class MeteringVersion(AppendOnly, Entry):
    """All of a settlement's metering after one delivery, so one signature on the latest covers everything."""

    settlement = models.ForeignKey(Settlement, models.PROTECT, related_name="metering_versions")
    number = models.PositiveIntegerField()
    format = models.PositiveSmallIntegerField(default=METERING_FORMAT)
    units = models.JSONField()
    """{unit code: {"source": text, "output": Days}}; a block split from its station has "station" too, and
    readings that were taken with a warning have "warnings", written as `confirmed` is."""
    stations = models.JSONField(default=dict)
    """{station id: {"name": text, "output": Days, "generation": {block: Days}}}."""
    confirmed = models.JSONField(default=list)
    """The unusual figures that the sender vouched for, as `confirmations` writes them."""
    document = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")

    class Meta:
        ordering = ["number"]
        constraints = [models.UniqueConstraint(fields=["settlement", "number"], name="one_metering_version")]

    def __str__(self) -> str:
        return f"{self.settlement} v{self.number}"

    @property
    def questions(self) -> list[Fault]:
        return as_asked(self.confirmed)

    @property
    def warnings(self) -> list[Fault]:
        return as_asked(
            each for _code, unit in sorted(self.units.items()) for each in unit.get("warnings", ())
        )

    @cached_property
    def readings(self) -> dict[str, dict[Hour, int]]:
        return {code: unpack(unit["output"]) for code, unit in self.units.items()}
