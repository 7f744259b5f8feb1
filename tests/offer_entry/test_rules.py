from datetime import date, timedelta

import pytest
from django.utils import translation
from hypothesis import given
from hypothesis import strategies as st

from auctions.rules.offer_cells import cells_of, copied_hours, read_cells
from auctions.rules.offer_difference import spans
from auctions.rules.price_warnings import price_warnings
from auctions.rules.steps import MAX_PRICE, Step
from core.rules.trading_time import days_from, trading_hours
from tests.offer_entry.offering import LONG_DAY, SHORT_DAY
from tests.support.auctions import DAY

AROUND_THE_LONG_DAY = trading_hours(date(2027, 10, 29), date(2027, 11, 1))
HOURS = st.sampled_from(AROUND_THE_LONG_DAY)


@given(
    st.lists(st.tuples(HOURS, st.integers(0, MAX_PRICE), st.integers(1, 10_000))),
    st.sampled_from(["en", "uk"]),
)
def test_steps_put_in_cells_read_back_equal(rows, language):
    steps = sorted(Step(*hour, price, volume_mw) for hour, price, volume_mw in rows)
    with translation.override(language):
        assert read_cells(cells_of(steps)) == (steps, [])


@given(st.dictionaries(HOURS, st.sampled_from([None, "other"]), max_size=4))
def test_folding_hours_into_spans_loses_and_adds_nothing(exceptions):
    values = {
        hour: value
        for hour, value in (dict.fromkeys(AROUND_THE_LONG_DAY, "usual") | exceptions).items()
        if value
    }
    unfolded = [
        ((day, hour), value)
        for span, value in spans(values)
        for day in days_from(span.first_date, span.last_date)
        for hour in range(span.first_hour, span.last_hour + 1)
    ]
    assert sorted(unfolded) == sorted(values.items())


def test_days_of_different_lengths_never_share_a_line_since_their_hours_are_other_times():
    lines = spans({(day, 9): 1 for day in days_from(date(2027, 10, 29), LONG_DAY)})
    assert [(span.days, span.clock) for span, _value in lines] == [
        ("2027-10-29 – 2027-10-30", "08:00–09:00"),
        ("2027-10-31", "07:00–08:00"),
    ]


@pytest.mark.parametrize(
    ("source", "target", "expected"),
    [
        (DAY, SHORT_DAY, [1, 2, 3, *range(5, 25)]),
        (DAY, LONG_DAY, [1, 2, 3, 4, *range(4, 25)]),
        (LONG_DAY, DAY, [1, 2, 3, 4, *range(6, 26)]),
        (SHORT_DAY, DAY, [1, 2, 3, None, *range(4, 24)]),
    ],
)
def test_a_copied_day_follows_the_wall_clock(source, target, expected):
    hours = trading_hours(target, target)
    copied = copied_hours({hour: hour.hour for hour in trading_hours(source, source)}, [source], hours)
    assert [copied.get(hour) for hour in hours] == expected


def test_a_shorter_offer_starts_over():
    days = days_from(DAY, DAY + timedelta(days=4))
    copied = copied_hours({(days[0], 1): "a", (days[1], 1): "b"}, days[:2], [(day, 1) for day in days[2:]])
    assert list(copied.values()) == ["a", "b", "a"]


@pytest.mark.parametrize(
    ("prices", "awarded", "in_force", "doubted"),
    [
        ([2500, 25000, 250, 9000], [2400, 2600], [], [25000, 250]),
        ([25000], [2500], [25000], [25000]),
        ([2500, 2600, 2550, 26000], [], [], [26000]),
        ([0, 0], [0], [], []),
    ],
)
def test_a_price_far_from_the_usual_one_is_doubted(prices, awarded, in_force, doubted):
    steps = [Step(DAY, hour, price, 1) for hour, price in enumerate(prices)]
    warnings = price_warnings(steps, unit="A1", awarded=awarded, in_force=in_force)
    assert [prices[warning.hour] for warning in warnings] == doubted
