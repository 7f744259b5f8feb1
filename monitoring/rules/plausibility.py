"""Signs that a day's telemetry isn't what it is taken for. Each looks at one day, so no cut into files moves it."""

from collections.abc import Iterator
from fractions import Fraction

import numpy as np

from core.rules import formats
from core.rules.i18n import _
from core.rules.refusals import BadInput, Fault
from monitoring.rules.band import is_good
from monitoring.rules.constants import LONGEST_STEP, MICRO, NOMINAL_HZ, SECONDS_PER_HOUR
from monitoring.rules.doubts import fault_at, time_text
from monitoring.rules.equipment import Equipment
from monitoring.rules.samples import MISSING, Integers, Mask, Samples

FROZEN_SECONDS = 600
_TIMES_NOMINAL_IN_KW = 10
_LARGEST_DEVIATION_HZ, _LARGEST_DEVIATION_MHZ = 0.5, 500


def refuse_wrong_units(samples: Samples, equipment: Equipment) -> None:
    """A stray figure is a failed reading. Most of an hour's figures are a wrong unit."""
    if faults := [*_frequency_units(samples), *_power_units(samples, equipment)]:
        raise BadInput("wrong_unit", _("The telemetry is not in Hz and MW."), faults=faults)


def _is_given(values: Integers) -> Mask:
    """A dead channel gives 0, which is the same in any unit."""
    return (values != MISSING) & (values != 0)


def _hours(samples: Samples, where: Mask) -> Integers:
    hours = samples.second // SECONDS_PER_HOUR
    return np.bincount(hours[where] - hours[0], minlength=hours[-1] - hours[0] + 1)


def _hours_of_mostly(samples: Samples, odd: Mask, among: Mask) -> Integers:
    """The first seconds of those hours."""
    found = np.flatnonzero(2 * _hours(samples, odd & among) > _hours(samples, among))
    return (found + samples.second[0] // SECONDS_PER_HOUR) * SECONDS_PER_HOUR


def _frequency_units(samples: Samples) -> Iterator[Fault]:
    frequency = samples.frequency
    given = _is_given(frequency)
    if not (failed := given & ~is_good(frequency)).any():
        return
    size = np.abs(frequency)
    in_mhz = _hours_of_mostly(samples, is_good(frequency // 1000), given)
    for second in in_mhz[:1]:
        yield fault_at(
            second, "frequency_in_mhz", _("The frequency is in mHz. Give it in Hz, such as 50.012.")
        )
    seen = np.unique(frequency[failed])
    # A stopped generator's own meter gives small figures too, on a day with good hours, but it doesn't go below 0.
    if len(_hours_of_mostly(samples, ~failed, given)) and np.count_nonzero(seen < 0) <= 10:
        return
    # In mHz, a deviation differs from a fault's code in that it wanders about 0.
    wanders = len(seen) > 10 and seen[0] < 0 < seen[-1]
    largest = (_LARGEST_DEVIATION_MHZ if wanders else _LARGEST_DEVIATION_HZ) * MICRO
    is_deviation = (size <= largest) & (np.abs(frequency - NOMINAL_HZ * MICRO) > 10 * MICRO)
    for second in _hours_of_mostly(samples, is_deviation, given)[:1]:
        message = _("The frequency is a deviation from 50 Hz. Give the frequency itself, such as 50.012.")
        yield fault_at(second, "frequency_as_deviation", message)


def _power_units(samples: Samples, equipment: Equipment) -> Iterator[Fault]:
    message = _("“%(column)s” is over %(times)s times the nominal %(nominal)s MW. Give it in MW, not in kW.")
    for name, values in (("power_mw", samples.power), ("setpoint_mw", samples.setpoint)):
        if (large := _above(values, _TIMES_NOMINAL_IN_KW * equipment.nominal)).any():
            found = {"column": name, "times": _TIMES_NOMINAL_IN_KW, "nominal": _mw(equipment.nominal)}
            for second in _hours_of_mostly(samples, large, _is_given(values))[:1]:
                yield fault_at(second, "power_in_kw", message % found, field=name)


def _mw(watts: int) -> str:
    return formats.figure(Fraction(watts, MICRO))


def _above(values: Integers, size: int) -> Mask:
    return (values > size) | ((values < -size) & (values != MISSING))


def doubts_about(samples: Samples, equipment: Equipment, *, step: int) -> Iterator[tuple[Fault, int]]:
    """The first place of each kind, and how many there are."""
    frequency, power = samples.frequency, samples.power
    failed = _("The frequency at %(time)s is outside 45–55 Hz, and counts as a failed reading.")
    large = _("The power at %(time)s is over one and a half times the nominal.")
    frozen = _("“%(column)s” doesn't change for 10 minutes or more from %(time)s. The signal may be frozen.")
    good = is_good(frequency)
    kinds = [
        ("failed_reading", "frequency_hz", failed, np.flatnonzero(~good & (frequency != MISSING))),
        ("above_nominal", "power_mw", large, np.flatnonzero(_above(power, 3 * equipment.nominal // 2))),
        ("frozen_signal", "frequency_hz", frozen, _frozen(frequency, good, step)),
        ("frozen_signal", "power_mw", frozen, _frozen(power, _is_given(power), step)),
    ]
    for code, field, message, places in kinds:
        if len(places):
            second = samples.second[places[0]]
            yield (
                fault_at(second, code, message % {"time": time_text(second), "column": field}, field=field),
                len(places),
            )
    if _is_given(power).any() and not _above(power, equipment.nominal // 100).any():
        message = _(
            "The power stays within a hundredth of the nominal %s MW all day. Check the unit of each."
        )
        yield fault_at(samples.second[0], "far_below_nominal", message % _mw(equipment.nominal)), 1
    gaps = np.diff(samples.second)
    if 2 * np.count_nonzero(gaps > step) > len(gaps):
        message = _(
            "Samples come every %(step)s s, and the seconds between them are missing. A step of up to %(longest)s s can be declared."
        )
        found = {"step": int(np.median(gaps)), "longest": LONGEST_STEP}
        yield fault_at(samples.second[0], "undeclared_step", message % found), 1


def _frozen(values: Integers, is_live: Mask, step: int) -> Integers:
    """Where each long run of one value starts."""
    least = FROZEN_SECONDS // step
    repeats = np.concatenate(([False], values[1:] == values[:-1], [False]))
    if np.count_nonzero(repeats) < least - 1:
        return np.zeros(0, dtype=np.int64)
    starts, ends = np.flatnonzero(repeats[1:] != repeats[:-1]).reshape(-1, 2).T
    return starts[(ends - starts + 1 >= least) & is_live[starts]]
