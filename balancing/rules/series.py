"""The kinds of hourly input, and one month of one of them."""

from enum import IntEnum
from typing import NamedTuple, Self

import numpy as np

from balancing.rules.months import Figures, Month
from core.rules.i18n import gettext_noop
from core.rules.plant import Labelled


class Input(Labelled):
    METERING = "metering", gettext_noop("Metering")
    CONTRACTS = "contracts", gettext_noop("Contracted volumes")
    IMBALANCES = "imbalances", gettext_noop("Members' imbalances")
    ENERGY = "energy", gettext_noop("Balancing energy")
    PRICES = "prices", gettext_noop("Imbalance prices")

    @property
    def is_metered(self) -> bool:
        """Whether it comes first as operational data, and later as certified."""
        return self in (Input.METERING, Input.IMBALANCES)


FIGURES = {
    Input.METERING: ("output_mwh", "consumption_mwh"),
    Input.CONTRACTS: ("sold_mwh", "sold_bilateral_mwh"),
    Input.IMBALANCES: ("imbalance_mwh",),
    Input.ENERGY: ("up_mwh", "up_price", "down_mwh", "down_price"),
}
SOURCE = {
    Input.METERING: "point",
    Input.CONTRACTS: "member",
    Input.IMBALANCES: "member",
    Input.ENERGY: "unit",
}
"""What each row is of."""


class Grade(IntEnum):
    """Of a day's data. What needs no certifying is final as it comes."""

    MISSING = 0
    OPERATIONAL = 1
    FINAL = 2


class Series(NamedTuple):
    """Watt-hours and kopecks."""

    figures: Figures
    """A row of hours for each of its kind's `FIGURES`."""
    grades: Figures
    """By day, as are `versions`."""
    versions: Figures
    """The number of the upload in force, or 0."""

    @classmethod
    def empty(cls, kind: Input, month: Month) -> Self:
        by_day = np.zeros((2, len(month.days)), np.int64)
        return cls(np.zeros((len(FIGURES[kind]), len(month.hours)), np.int64), *by_day)
