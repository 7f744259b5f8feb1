"""The band in which power must stay, second by second (annex 6, 10), in whole watts and exact."""

from dataclasses import dataclass
from functools import cached_property
from math import floor

import numpy as np

from core.rules.trading_time import kyiv_date
from monitoring.rules.constants import GOOD_HZ, MICRO, NOMINAL_HZ, Constants, constants_on
from monitoring.rules.equipment import Equipment
from monitoring.rules.samples import MISSING, Integers, Mask, Samples, instant_of


def is_good(frequency: Integers) -> Mask:
    return (frequency >= GOOD_HZ[0] * MICRO) & (frequency <= GOOD_HZ[1] * MICRO)


def beyond_dead_band(frequency: Integers, equipment: Equipment, constants: Constants) -> Integers:
    """Δf, in µHz. It means nothing where the reading isn't good."""
    dead_band = equipment.dead_band_under(constants)
    deviation = np.clip(frequency - NOMINAL_HZ * MICRO, -constants.full_response, constants.full_response)
    return deviation - np.clip(deviation, -dead_band, dead_band)


@dataclass(frozen=True, eq=False)
class Band:
    samples: Samples
    """One for every second."""
    constants: Constants
    has_frequency: Mask
    lower: Integers
    upper: Integers
    """The least and the most power that is in band. They mean nothing without a frequency and a setpoint."""

    def part(self, seconds: range) -> "Band":
        """They count from its start."""
        at = slice(seconds.start, seconds.stop)
        return Band(self.samples[at], self.constants, self.has_frequency[at], self.lower[at], self.upper[at])

    @cached_property
    def is_complete(self) -> Mask:
        return self.has_frequency & (self.samples.power != MISSING) & (self.samples.setpoint != MISSING)

    @cached_property
    def is_inside(self) -> Mask:
        return self.is_complete & (self.lower <= self.samples.power) & (self.samples.power <= self.upper)


def band_over(seconds: range, samples: Samples, equipment: Equipment, *, step: int = 1) -> Band:
    """The samples should start a minute earlier, since the window reaches back."""
    constants = constants_on(kyiv_date(instant_of(seconds.start)))
    reach = constants.window_seconds
    every = samples.each_second(range(seconds.start - reach, seconds.stop), step)
    good = is_good(every.frequency)
    deviation = beyond_dead_band(every.frequency, equipment, constants).astype(np.int32)
    # A failed reading must widen no window, so it stands at the far end of each.
    highest = _running(np.maximum, np.where(good, deviation, -constants.full_response), reach)
    lowest = _running(np.minimum, np.where(good, deviation, constants.full_response), reach)
    # Power is whole watts, so each edge may move inwards to a whole watt without changing any answer.
    gain, divisor = equipment.gain.as_integer_ratio()
    error = floor(constants.measuring_error * equipment.nominal * divisor)
    own = every[reach:]
    lower = own.setpoint - (error + highest * gain) // divisor
    upper = own.setpoint + (error - lowest * gain) // divisor
    return Band(own, constants, good[reach:], lower, upper)


def _running(extreme: np.ufunc, values: np.ndarray, reach: int) -> Integers:
    """Over each value and the `reach` before it, by doubling the span. The first `reach` get no result."""
    covered = 1
    while covered <= reach:
        shift = min(covered, reach + 1 - covered)
        values, covered = extreme(values[shift:], values[:-shift]), covered + shift
    return values.astype(np.int64)
