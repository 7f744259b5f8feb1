"""Each formula with its own numbers and clause, and what it rests on, for pages, reports and the API."""

from collections.abc import Iterator
from fractions import Fraction

from balancing.rules.balance import Balance
from balancing.rules.energy import IDLE, BalancingEnergy, UnitHour
from balancing.rules.guarantee import Cover, Guarantee
from balancing.rules.imbalance import Correction, Imbalance
from balancing.rules.prices import PriceList
from balancing.rules.statement import Activation, Report
from core.rules.amounts import KOPECKS_PER_UAH, WH_PER_MWH
from core.rules.formats import figure, mwh, number, uah
from core.rules.formula import Formula
from core.rules.i18n import _
from core.rules.market_rules import Basis, Note
from core.rules.trading_time import TradingHour


def _energy(watt_hours: int | Fraction) -> str:
    """In brackets where a minus sign would follow an operator."""
    text = figure(Fraction(watt_hours, WH_PER_MWH))
    return f"({text})" if watt_hours < 0 else text


def _money(kopecks: int | Fraction) -> str:
    text = uah(int(kopecks)) if kopecks.denominator == 1 else figure(Fraction(kopecks, KOPECKS_PER_UAH))
    return f"({text})" if kopecks < 0 else text


def hour_formulas(report: Imbalance, hour: TradingHour) -> list[Formula]:
    statement = report.statement
    energy = statement.imbalances[hour]
    if not isinstance(report, Correction):
        return [*_priced(_("Amount"), energy, statement.prices, hour, report.amounts[hour])]
    earlier, updated, previous = report.statement, report.updated[hour], report.previous[hour]
    difference = f"{uah(updated)} − {_money(previous)}"
    return [
        *_priced(_("Updated amount"), energy, statement.prices, hour, updated),
        *_priced(_("Previous amount"), earlier.previous[hour], earlier.previous_prices, hour, previous),
        Formula(_("Correction"), _("annex 10, 2.2"), "REA − CIEQ", difference, uah(report.amounts[hour])),
    ]


def _priced(name: str, energy: int, prices: PriceList, hour: TradingHour, amount: int) -> Iterator[Formula]:
    if (price := prices.payment[hour].of(energy)) is None:
        return
    pick, sign = ("min", "−") if energy > 0 else ("max", "+")
    published, clause = "; ".join(map(uah, prices.published[hour])), _("annex 10, 2.2")
    numbers = f"{pick}({published}) · (1 {sign} {number(prices.k_im)})"
    yield Formula(_("Payment price"), clause, f"{pick}(IMSP; PDAM) · (1 {sign} K_im)", numbers, uah(price))
    yield Formula(name, clause, "W · P", f"{_energy(energy)} · {_money(price)}", uah(amount))


def activation_formulas(row: UnitHour) -> list[Formula]:
    def product(activation: Activation, at: int) -> str:
        return f"{_energy(activation[at])} · {_money(activation[at + 1])}"

    up, down = product(row.activation, 0), f"−{product(row.activation, 2)}"
    if row.previous != IDLE:
        up, down = f"{up} − {product(row.previous, 0)}", f"{down} + {product(row.previous, 2)}"
    return [
        Formula(_("Energy upwards"), "5.29", "W · P", up, uah(row.up_amount)),
        Formula(_("Energy downwards"), "5.29", "−W · P", down, uah(row.down_amount)),
    ]


def balance_formulas(statement: Report, balance: Balance) -> list[Formula]:
    (credit, debit, taxed), rate = balance, number(statement.vat_rate)
    both = f"({uah(credit.net)} + {uah(credit.vat)}) − ({uah(debit.net)} + {uah(debit.vat)})"
    return [
        Formula(_("VAT on credits"), "5.29", "Cr · VAT", f"{uah(taxed[0])} · {rate}", uah(credit.vat)),
        Formula(_("VAT on debits"), "5.29", "Dr · VAT", f"{uah(taxed[1])} · {rate}", uah(debit.vat)),
        Formula(
            _("Balance with VAT"), "5.29", "Cr · (1 + VAT) − Dr · (1 + VAT)", both, uah(balance.totals.gross)
        ),
    ]


def guarantee_formulas(guarantee: Guarantee) -> list[Formula]:
    position, exposure, constants = guarantee.position, guarantee.exposure, guarantee.constants
    cost, capacity = guarantee.cost * WH_PER_MWH, _energy(guarantee.generation)
    shortage, consumption = _energy(exposure.largest_shortage), _energy(exposure.consumption)
    k_imb, k_bg = figure(exposure.imbalance_factor), number(exposure.balanced_factor)
    owes, obligations = uah(position.receivable), uah(guarantee.obligations)
    bilateral, least = _energy(position.sold_bilateral), number(constants.least_share)

    symbols = "(Wimb + max(Wsel − G; 0)) · Kbg"
    numbers = f"({shortage} + max({_energy(position.sold)} − {capacity}; 0)) · {k_bg}"
    if guarantee.is_consumption_uncovered:
        symbols, numbers = f"({symbols} + Wcons · Kimb)", f"({numbers} + {consumption} · {k_imb})"
    sale = {
        Cover.SHORT: ("G − Wcons − Wbil", f"{capacity} − {consumption} − {bilateral}"),
        Cover.SHORTAGE: ("G − Wbil", f"{capacity} − {bilateral}"),
        Cover.FULL: (
            "((F − Dt) / C + G − Wimb − Wcons · Kimb − Wbil) / Kbg",
            f"(({uah(position.guarantee)} − {owes}) / {_money(cost)} + {capacity} − {shortage}"
            f" − {consumption} · {k_imb} − {bilateral}) / {k_bg}",
        ),
    }[guarantee.cover]
    days, hours, (first, second) = constants.covered_days, constants.hours_a_day, guarantee.thresholds
    return [
        Formula(
            _("Cost of one MWh a day"),
            "2.3.1",
            "C = N · P",
            f"{days} · {_money(guarantee.mean_price)}",
            _money(cost),
        ),
        Formula(
            _("A day at installed power"),
            "2.3.1",
            f"G = {hours} · W",
            f"{hours} · {_energy(position.installed)}",
            capacity,
        ),
        Formula(
            _("Potential obligations"),
            "6.1.11",
            f"FO = {symbols} · C + Dt",
            f"{numbers} · {_money(cost)} + {owes}",
            obligations,
        ),
        Formula(
            _("Required guarantee"),
            "6.1.11",
            f"max({least} · FO; FO − Kt)",
            f"max({least} · {obligations}; {obligations} − {uah(position.payable)})",
            uah(guarantee.required),
        ),
        Formula(
            _("Guarantee that covers the shortage"),
            "2.3.1",
            "Wimb · C + Dt",
            f"{shortage} · {_money(cost)} + {owes}",
            _money(first),
        ),
        Formula(
            _("Guarantee that covers consumption too"),
            "2.3.1",
            "(Wimb + Wcons · Kimb) · C + Dt",
            f"({shortage} + {consumption} · {k_imb}) · {_money(cost)} + {owes}",
            _money(second),
        ),
        Formula(_("Largest day-ahead sale"), "2.3.1", *sale, mwh(guarantee.max_sale)),
    ]


def report_notes(report: Imbalance | BalancingEnergy) -> list[Note]:
    if isinstance(report, BalancingEnergy):
        text = _(
            "A provider is credited its energy upwards and debited its energy downwards, each at its price."
        )
    elif isinstance(report, Correction):
        text = _("Payment prices are rounded to a kopeck before use.")
    else:
        text = _(
            "Reports use the formula that annex 10 gives for corrections, with payment prices rounded to a kopeck."
        )
    rounding = _("Each hour's amount is rounded. Credits and debits are two sales, each with its own VAT.")
    return [Note(Basis.RECONSTRUCTION, text), Note(Basis.READING, rounding)]


def guarantee_notes(guarantee: Guarantee) -> Iterator[Note]:
    yield Note(Basis.READING, _("The price of negative imbalance is the payment price for a shortage."))
    if guarantee.max_sale < 0:
        yield Note(Basis.READING, _("The party must buy %s MWh.") % mwh(-guarantee.max_sale))
    if guarantee.is_below_second_branch:
        yield Note(
            Basis.TEXT, _("The third branch of clause 2.3.1 gives a smaller sale here than its second would.")
        )


def guarantee_terms(guarantee: Guarantee) -> list[tuple[str, str, str]]:
    """Each input of the formulas: its symbol, meaning and value."""
    position, exposure = guarantee.position, guarantee.exposure
    return [
        ("Wimb", _("The largest day's shortages, MWh"), mwh(exposure.largest_shortage)),
        ("Wcons", _("The points' largest days of consumption, MWh"), mwh(exposure.consumption)),
        ("Kimb", _("The largest day's imbalances, over Wcons"), figure(exposure.imbalance_factor)),
        ("Kbg", _("Less than 1 after 60 days or more in balance"), number(exposure.balanced_factor)),
        ("N", _("The days that a guarantee must cover"), number(guarantee.constants.covered_days)),
        ("P", _("The mean payment price for a shortage, UAH/MWh"), _money(guarantee.mean_price)),
        ("W", _("Installed power, MW"), mwh(position.installed)),
        ("Wsel", _("Registered sales less purchases, MWh"), mwh(position.sold)),
        ("Wbil", _("The same on bilateral contracts, MWh"), mwh(position.sold_bilateral)),
        ("Dt", _("Current and overdue debt, UAH"), uah(position.receivable)),
        ("Kt", _("Owed to the party, UAH"), uah(position.payable)),
        ("F", _("The guarantee held, UAH"), uah(position.guarantee)),
    ]
