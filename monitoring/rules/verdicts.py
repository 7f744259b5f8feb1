"""Whether FCR was provided in an hour (annex 6, 10). The four verdicts are a reading."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from core.rules.trading_time import TradingHour
from monitoring.rules.band import Band
from monitoring.rules.constants import MICRO, NOMINAL_HZ, SECONDS_PER_HOUR, Constants, constants_on
from monitoring.rules.equipment import Equipment
from monitoring.rules.findings import Verdict, weightiest
from monitoring.rules.samples import instant_of

NARROW_SECONDS = 180


class JudgedHour(NamedTuple):
    hour: TradingHour
    in_band: int
    missing: int
    """Seconds."""
    verdict: Verdict

    @property
    def only_just_passed(self) -> bool:
        spare = self.in_band - constants_on(self.hour.date).least_seconds
        return self.verdict is Verdict.PROVIDED and spare < NARROW_SECONDS


def judge_hours(band: Band) -> list[JudgedHour]:
    """The band is over whole hours."""
    samples, constants = band.samples, band.constants
    is_far = band.has_frequency & (np.abs(samples.frequency - NOMINAL_HZ * MICRO) > constants.monitored_above)
    masks = (band.is_inside, ~band.is_complete, band.has_frequency, is_far)
    counts = [mask.reshape(-1, SECONDS_PER_HOUR).sum(axis=1, dtype=np.int16).tolist() for mask in masks]
    return [
        JudgedHour(
            TradingHour.containing(instant_of(start)),
            inside,
            missing,
            _verdict(inside, missing, good, far > 0, constants),
        )
        for start, inside, missing, good, far in zip(samples.second[::SECONDS_PER_HOUR], *counts, strict=True)
    ]


def _verdict(
    in_band: int, missing: int, frequencies: int, is_monitored: bool, constants: Constants
) -> Verdict:
    least = constants.least_seconds
    if not is_monitored:
        return Verdict.NOT_MONITORED if frequencies >= least else Verdict.NO_DATA
    if in_band >= least:
        return Verdict.PROVIDED
    return Verdict.NOT_PROVIDED if in_band + missing < least else Verdict.NO_DATA


def unit_verdict(
    hour: TradingHour, pieces: Sequence[tuple[Equipment, Verdict]], *, allotted: int = 0
) -> Verdict:
    """From each piece that carries the unit's reserve. `allotted` is the watts that the schedule gives the unit."""
    placed = sum(equipment.placed_reserve(constants_on(hour.date)) for equipment, _verdict in pieces)
    return Verdict.NOT_PROVIDED if placed < allotted else weightiest(verdict for _piece, verdict in pieces)
