"""Annex 6, clause 10 as it is written: second by second, in fractions of a hertz and of a megawatt."""

from fractions import Fraction

FULL = Fraction("0.2")


def held(rows, step):
    """From rows of a time and three values, each second's values."""
    firsts = {}
    for time, *values in rows:
        firsts.setdefault(time // 1, values)
    return {second + age: values for second, values in firsts.items() for age in range(step)}


def is_good(frequency):
    return frequency is not None and 45 <= frequency <= 55


def expected_change(frequency, nominal, droop, dead_band):
    placed = (FULL - dead_band) * nominal * 100 / (50 * droop)
    measured = max(-FULL, min(FULL, frequency - 50))
    deviation = 0 if abs(measured) <= dead_band else measured - dead_band * (1 if measured > 0 else -1)
    return -deviation * placed / (FULL - dead_band)


def edges(changes, second, setpoint, nominal):
    window = [changes[each] for each in range(second - 30, second + 1) if each in changes]
    return setpoint + min(window) - nominal / 100, setpoint + max(window) + nominal / 100


def verdicts(rows, *, nominal, droop, dead_band, step):
    seconds = held(rows, step)
    changes = {
        s: expected_change(f, nominal, droop, dead_band) for s, (f, _, _) in seconds.items() if is_good(f)
    }
    for hour in range(rows[0][0] // 3600, rows[-1][0] // 3600 + 1):
        in_band = missing = good = far = 0
        for second in range(3600 * hour, 3600 * hour + 3600):
            frequency, power, setpoint = seconds.get(second, (None, None, None))
            if is_good(frequency):
                good += 1
                far += abs(frequency - 50) > Fraction("0.05")
            if not is_good(frequency) or power is None or setpoint is None:
                missing += 1
            else:
                lower, upper = edges(changes, second, setpoint, nominal)
                in_band += lower <= power <= upper
        if far and in_band >= 2160:
            verdict = "provided"
        elif far and in_band + missing < 2160:
            verdict = "not_provided"
        else:
            verdict = "not_monitored" if not far and good >= 2160 else "no_data"
        yield 3600 * hour, in_band, missing, verdict
