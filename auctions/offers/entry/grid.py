"""What static/js/grid/ needs to know: the hours, each unit's limits, and its words."""

from typing import Any

from django.urls import reverse
from django.utils.translation import gettext as _

from auctions.offers.admission import Admission
from auctions.offers.entry.editor import Editor
from auctions.offers.entry.workbook import hour_key
from auctions.rules.offer_cells import decimal_mark
from auctions.rules.price_warnings import UNUSUAL_RATIO
from auctions.rules.recent_prices import RecentPrice
from auctions.rules.steps import MAX_PRICE, MAX_STEPS_PER_HOUR
from core.rules import formats
from core.rules.trading_time import hours_in
from core.tables import MW_UNITS, PRICE_UNITS

SATURDAY = 5


def grid_data(editor: Editor) -> dict[str, Any]:
    desk, market, hours = editor.desk, editor.market, editor.book.hours
    need = {(day, hour): volume_mw for day, hour, volume_mw in desk.auction.need}
    return {
        "owner": desk.actor.pk,
        "unit": editor.unit,
        "restored": list(editor.restored),
        "draftUrl": reverse("offer-draft", args=[desk.auction.pk]),
        "decimalMark": decimal_mark(),
        "steps": MAX_STEPS_PER_HOUR,
        "unusualRatio": UNUSUAL_RATIO,
        "suffixes": {"price": PRICE_UNITS, "volume": MW_UNITS},
        "hours": [
            {
                "key": hour_key(hour),
                "day": formats.day(hour.date),
                "number": hour.hour,
                "dayLength": hours_in(hour.date),
                "clock": hour.clock_span,
                "isWeekend": hour.date.weekday() >= SATURDAY,
                "need": need.get(hour),
                "recent": _recent(market.recent.get(hour)),
            }
            for hour in hours
        ],
        "limits": {
            code: _limits(desk.seats[code].admission)
            | {
                "sold": [market.sold_mw[code].get(hour, 0) for hour in hours],
                "costs": {cost.fuel.value: cost.price for cost in market.cost_prices[code]},
            }
            for code in editor.book.sheets
        },
        "texts": _texts(),
    }


def _recent(prices: RecentPrice | None) -> dict[str, Any] | None:
    if prices is None:
        return None
    return {
        "latest": prices.latest,
        "day": formats.day(prices.latest_date),
        "lowest": prices.lowest,
        "highest": prices.highest,
    }


def _limits(admission: Admission) -> dict[str, Any]:
    limits = admission.limits
    return {
        "pmax": limits.pmax_mw,
        "pmin": limits.pmin_mw if limits.is_held_to_pmin else None,
        "isHeldToNeed": limits.edition.volume_within_need,
        "cap": limits.price_cap or MAX_PRICE,
    }


def _texts() -> dict[str, str]:
    return {
        "date": _("Date"),
        "hour": _("Hour"),
        "need": _("Need, MW"),
        "recent": _("Last marginal"),
        "sold": _("Sold, MW"),
        "total": _("Total, MW"),
        "price": _("Price %(step)s"),
        "volume": _("MW %(step)s"),
        "place": _("hour %s"),
        "notANumber": _("“%s” is not a number in the expected unit."),
        "negative": _("“%s” is negative, which isn't allowed here."),
        "ambiguous": _(
            "“%s” may mean thousands or a fraction. Write it with no mark between thousands, and two decimals at most."
        ),
        "notWhole": _("“%s” is not a whole number."),
        "tooPrecise": _("“%s” has more than two decimal places."),
        "noVolume": _("The step has a price but no volume."),
        "noPrice": _("The step has a volume but no price."),
        "notBought": _("The auction doesn't buy for this hour."),
        "aboveCap": _("The price %(price)s is above the cap of %(cap)s UAH/MW."),
        "abovePmax": _("The steps add up to %(total)s MW, above the declared Pmax of %(limit)s MW."),
        "abovePmin": _(
            "The steps add up to %(total)s MW, and a coal unit may offer at most its Pmin of %(limit)s MW."
        ),
        "aboveNeed": _("The steps add up to %(total)s MW, above the hour's need of %(limit)s MW."),
        "aboveFree": _(
            "The steps add up to %(total)s MW, and %(sold)s MW of the Pmax of %(limit)s MW are sold already."
        ),
        "recentNote": _("Marginal price at this hour: %(latest)s on %(day)s."),
        "recentRange": _("In recent days: from %(lowest)s to %(highest)s."),
        "soldNote": _("Already sold: %s MW."),
        "aboveCost": _("No more than the cost price, about %s, would be paid."),
        "notAChange": _("Type the change as a number with two decimals at most, such as 5 or -2.5."),
        "wouldBeNegative": _("No price was changed, because %s would become negative."),
        "noUnitTicked": _("Tick the units to copy to."),
        "copiedTo": _("Copied to %s."),
        "draftSaved": _("Your draft is saved."),
        "draftNotSaved": _("Your draft couldn't be saved, so keep this tab open."),
        "unusual": _("The rest of this offer is at about %s."),
        "filledHours": _("Hours: %(filled)s of %(all)s"),
        "faults": _("Faults: %s"),
        "selected": _("Selected: %(first)s to %(last)s."),
        "changed": _("Changed: %(first)s to %(last)s."),
        "unchanged": _("Nothing has changed."),
        "undone": _("Undone."),
        "restored": _("What you had typed here is back. Undo to drop it."),
        "tooLarge": _(
            "Nothing was pasted: it is %(rows)s × %(columns)s cells, and from here there is room for %(roomRows)s × %(roomColumns)s."
        ),
        "headings": _(
            "Nothing was pasted. Copy the figures without their headings, or the whole table with its dates and hours."
        ),
        "wrongDay": _("Nothing was pasted: the row for %(day)s doesn't match that day's %(length)s hours."),
        "clockChange": _(
            "Mind the clock change: %(day)s has %(length)s hours. Check that the rows after it line up."
        ),
        "nothingToFill": _("Type a price or a volume to fill with."),
    }
