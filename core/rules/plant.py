"""The Procedure's words for fuels and plant. The values are stored and appear in the API."""

from enum import StrEnum
from typing import Self

from core.rules.i18n import _, gettext_noop


class Labelled(StrEnum):
    _label: str

    def __new__(cls, value: str, label: str = "") -> Self:
        member = str.__new__(cls, value)
        member._value_, member._label = value, label
        return member

    @property
    def label(self) -> str:
        return _(self._label)

    @classmethod
    def choices(cls) -> list[tuple[str, str]]:
        return [(member.value, member.label) for member in cls]


class Fuel(Labelled):
    """What a unit burns while it gives the service."""

    GAS = "gas", gettext_noop("Gas")
    MAZUT = "mazut", gettext_noop("Mazut")


class DesignFuel(Labelled):
    COAL = "coal", gettext_noop("Coal")
    GAS = "gas", gettext_noop("Gas")
    MAZUT = "mazut", gettext_noop("Mazut")
    GAS_MAZUT = "gas_mazut", gettext_noop("Gas and mazut")


class PlantType(Labelled):
    BLOCK = "block", gettext_noop("Block station")
    NON_BLOCK = "non_block", gettext_noop("Non-block station")
    GAS_TURBINE = "gas_turbine", gettext_noop("Gas turbine")
    GAS_PISTON = "gas_piston", gettext_noop("Gas piston")
