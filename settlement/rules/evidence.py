"""What must be attached to an act (8.1), and the limit on declared fuel."""

from decimal import Decimal

from core.rules import formats
from core.rules.editions import Edition
from core.rules.i18n import _, gettext_noop
from core.rules.plant import DesignFuel, Labelled
from core.rules.refusals import Fault


class Topic(Labelled):
    VOLUME = "volume", gettext_noop("Volume of fuel")
    CALORIFIC_VALUE = "calorific_value", gettext_noop("Calorific value")
    SPECIFIC_CONSUMPTION = "specific_consumption", gettext_noop("Specific consumption of standard fuel")
    PRICE = "price", gettext_noop("Fuel price without VAT")
    STATION_USE = "station_use", gettext_noop("The station's fuel use by purpose")
    DAILY_FORM = "daily_form", gettext_noop("Copy of form 3-ТЕХ")
    AUTHORITY = "authority", gettext_noop("Proof of the signer's authority")


FIGURE_OF = {
    Topic.VOLUME: "quantity",
    Topic.CALORIFIC_VALUE: "calorific_value",
    Topic.SPECIFIC_CONSUMPTION: "specific_consumption",
    Topic.PRICE: "price",
}
"""The figure of a unit's fuel report that a topic's document shows."""


def needed_topics(edition: Edition, design_fuel: DesignFuel, *, uses_daily_form: bool) -> list[Topic]:
    if design_fuel not in edition.compliance_designs:
        return []
    if not edition.cost_price:
        return [Topic.VOLUME]
    figures = [
        Topic.VOLUME,
        Topic.CALORIFIC_VALUE,
        Topic.SPECIFIC_CONSUMPTION,
        Topic.PRICE,
        Topic.STATION_USE,
    ]
    return [*figures, Topic.DAILY_FORM] if uses_daily_form else figures


def excess(
    declared: Decimal, limit: Decimal | None, *, unit: str, is_daily_form: bool = False
) -> list[Fault]:
    if limit is None or declared <= limit:
        return []
    message = _("Declared use of %(declared)s m³ is above the certified %(limit)s m³.")
    if is_daily_form:
        message = _("Declared use of %(declared)s m³ is above the %(limit)s m³ of form 3-ТЕХ.")
    message %= {"declared": formats.number(declared), "limit": formats.number(limit)}
    return [Fault(code="above_certified", message=message, clause="8.1", unit=unit, field="quantity")]
