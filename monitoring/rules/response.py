"""The droop and delay that equipment really showed. It is a fit in floats, beyond the rule, and decides nothing."""

from typing import NamedTuple

import numpy as np

from core.rules.trading_time import TradingHour
from monitoring.rules.band import beyond_dead_band, is_good
from monitoring.rules.constants import constants_on
from monitoring.rules.days import Day, hour_seconds
from monitoring.rules.equipment import Equipment
from monitoring.rules.samples import MISSING

LONGEST_DELAY = 90
_LEAST_SECONDS = 300
_LEAST_FIT = 0.1


class Response(NamedTuple):
    droop: float
    """In %. Negative where power moved with the frequency instead of against it."""
    delay: int
    """Seconds."""
    fit: float
    """The part of the power's variance that the two explain."""


def shown_response(day: Day, hour: TradingHour, equipment: Equipment) -> Response | None:
    """Least squares of power less setpoint on Δf at each delay. None if the power didn't follow the frequency."""
    seconds = hour_seconds(hour)
    every = day.samples.each_second(range(seconds.start - LONGEST_DELAY, seconds.stop), day.step)
    own, good = every[LONGEST_DELAY:], is_good(every.frequency)
    has_power = (own.power != MISSING) & (own.setpoint != MISSING)
    x = np.where(good, beyond_dead_band(every.frequency, equipment, constants_on(hour.date)), 0).astype(float)
    y = np.where(has_power, own.power - own.setpoint, 0).astype(float)

    def sums(of_frequency: np.ndarray, of_power: np.ndarray) -> np.ndarray:
        """By delay, over the seconds that have both."""
        return np.correlate(of_frequency.astype(float), of_power.astype(float))[::-1]

    n, sum_x, sum_y = sums(good, has_power), sums(x, has_power), sums(good, y)
    square_x, square_y = n * sums(x * x, has_power), n * sums(good, y * y)
    spread_x, spread_y, joint = square_x - sum_x**2, square_y - sum_y**2, n * sums(x, y) - sum_x * sum_y
    # A constant signal's spread is rounding noise, not 0.
    follows = (n >= _LEAST_SECONDS) & (spread_x > 1e-9 * square_x) & (spread_y > 1e-9 * square_y)
    fits = np.divide(joint**2, spread_x * spread_y, out=np.zeros_like(joint), where=follows)
    delay = int(fits.argmax())
    if fits[delay] < _LEAST_FIT:
        return None
    gain = -joint[delay] / spread_x[delay]
    return Response(float(equipment.droop) * float(equipment.gain) / float(gain), delay, float(fits[delay]))
