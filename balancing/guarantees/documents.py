"""The limits for the Market Operator, one day's statement, and the answer to "what if"."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from datetime import date

import numpy as np
import orjson
from django.http import FileResponse, Http404
from django.utils.translation import gettext as _

from balancing.guarantees.assessing import Prices
from balancing.guarantees.models import Assessment
from balancing.inputs.groups import load_groups
from balancing.rules.exposure import last_days
from balancing.rules.guarantee import Guarantee, assess_guarantee
from balancing.rules.months import months_of
from balancing.rules.statement import GuaranteeStatement, Period
from balancing.rules.writing import statement_json
from core.files.views import download
from core.rules.refusals import OutOfOrder
from core.rules.trading_time import TradingHour
from core.tables import Heading, Sheet, to_csv, to_xlsx

LIMITS_FORMAT = "rezerv-sale-limits/1"
_HEADINGS: list[Heading | str] = [
    *("format", "date", "party", "name", Heading("max_sale_mwh", 6)),
    *(Heading("required_guarantee", 2), Heading("guarantee", 2), "data_until", "made_at"),
]


def download_limits(assessments: Iterable[Assessment], day: date | None, extension: str) -> FileResponse:
    """The same columns in both languages, so that an import is set up once."""
    if extension not in ("csv", "xlsx"):
        raise Http404
    rows = [
        (
            *(LIMITS_FORMAT, each.trading_date, each.party.code, each.party.provider.name, each.max_sale),
            *(each.required, each.held, each.data_until, each.made_at),
        )
        for each in assessments
    ]
    content = to_csv(_HEADINGS, rows) if extension == "csv" else to_xlsx(Sheet("limits", _HEADINGS, rows))
    return download(content, f"sale-limits-{day or 'none'}.{extension}")


def what_if(guarantee: Guarantee, *, sale: int | None = None, added: int | None = None) -> Guarantee:
    """`sale` is on the day-ahead market, in place of whatever is registered there."""
    position = replace(guarantee.position, guarantee=guarantee.position.guarantee + (added or 0))
    if sale is not None:
        position = replace(position, sold=position.sold_bilateral + sale)
    return replace(guarantee, position=position)


def download_statement(assessment: Assessment) -> FileResponse:
    """Its hours aren't kept with it, so it is given only while the inputs in force lead to the same terms."""
    guarantee, until, party = assessment.guarantee, assessment.data_until, assessment.party
    constants = guarantee.constants
    window = last_days(until, constants.history_days)
    longest = max(last_days(until, max(constants.balanced_factors)).first_date, assessment.active_since)
    counted = Period(min(window.first_date, longest), until)

    imbalances: dict[str, dict[TradingHour, int]] = defaultdict(dict)
    consumption: dict[str, dict[date, int]] = defaultdict(dict)
    for month in months_of(counted):
        group, within = load_groups([party], month)[party], month.by_hour(month.mask(counted))
        for member, hourly in group.imbalances:
            imbalances[member.code] |= {
                month.hours[at]: int(hourly[at]) for at in np.flatnonzero(hourly * within)
            }
        for code, used in group.consumption.items():
            span = month.day_span(window)
            consumption[code] |= dict(zip(month.days[span], used[span].tolist(), strict=True))
    prices = Prices(assessment.trading_date).of_shortage
    statement = GuaranteeStatement(
        party=party.code,
        trading_date=assessment.trading_date,
        data_until=until,
        active_since=assessment.active_since,
        position=guarantee.position,
        imbalances=imbalances,
        consumption=consumption,
        shortage_prices={hour: price for hour, price in prices.items() if window.holds(hour.date)},
    )
    if assess_guarantee(statement) != guarantee:
        message = _(
            "The inputs have changed since this check, so its statement can't be made again. Its terms stand."
        )
        raise OutOfOrder("inputs_changed", message)
    return download(
        orjson.dumps(statement_json(statement)), f"guarantee-{party.code}-{assessment.trading_date}.json"
    )
