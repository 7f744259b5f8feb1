"""Each formula of a calculation with its own numbers and clause, for pages, the act and the API."""

from collections.abc import Iterator
from fractions import Fraction

from core.rules import formats
from core.rules.amounts import KOPECKS_PER_UAH, mwh_text, rounded_text
from core.rules.formula import Formula
from core.rules.i18n import _
from core.rules.plant import Fuel
from settlement.rules.calculation import Calculation, HourPay, Line
from settlement.rules.cost_price import CostPrice, known
from settlement.rules.statement import Statement


def measure(fuel: Fuel) -> str:
    return _("m³") if fuel == Fuel.GAS else _("kg")


def price_text(kopecks: Fraction) -> str:
    """An unrounded price in UAH: two places if they hold it, and otherwise six."""
    return rounded_text(kopecks / KOPECKS_PER_UAH, 2 if kopecks.denominator == 1 else 6)


def _mwh(watt_hours: int) -> str:
    return formats.number(mwh_text(watt_hours))


def _uah(kopecks: int) -> str:
    return _("%s UAH") % formats.uah(kopecks)


def _price(kopecks: Fraction) -> str:
    return formats.number(price_text(kopecks))


def cost_price_formula(cost: CostPrice) -> Formula:
    n = formats.number
    return Formula(
        _("Cost price"),
        "7.4",
        "PCMF = min(q; q_cap) · 7000 / K · min(P; P_cap) + C_fix − DAM",
        f"min({n(cost.specific_consumption)}; {n(cost.consumption_cap)}) · 7000 / {n(cost.calorific_value)}"
        f" · min({n(cost.fuel_price)}; {n(cost.fuel_price_cap)}) + {n(cost.fixed_cost)}"
        f" − {formats.uah(cost.dam_price)}",
        _("%s UAH/MW") % _price(cost.kopecks),
    )


def cost_price_notes(cost: CostPrice) -> list[str]:
    notes, n = [], formats.number
    if cost.consumption_capped:
        message = _("Specific consumption of %(actual)s g/kWh counts in the price as its cap, %(cap)s.")
        notes.append(message % {"actual": n(cost.specific_consumption), "cap": n(cost.consumption_cap)})
    if cost.fuel_price_capped:
        message = _("The fuel price of %(actual)s UAH counts as its cap, %(cap)s.")
        notes.append(message % {"actual": n(cost.fuel_price), "cap": n(cost.fuel_price_cap)})
    if cost.kopecks < 0:
        notes.append(_("The day-ahead price is above the cost, so nothing is paid."))
    return notes


def line_formulas(line: Line) -> list[Formula]:
    sums, n = line.sums, formats.number
    formulas = [cost_price_formula(line.cost_price)] if line.cost_price else []
    delivered = _("%s MWh") % _mwh(sums.delivered)
    formulas += [
        Formula(_("Delivered in the decade"), "7.3(4)", "CM3 = Σ min(CM1; CM2)", "", delivered),
        Formula(_("Pay for the hours"), "7.4", "Σ CCM = Σ CM · PCM", "", _uah(sums.pay)),
    ]
    if line.fuel_backed_mwh is None:
        return formulas
    volume, backed = n(line.unit.fuel_reports[line.fuel].quantity), n(rounded_text(line.fuel_backed_mwh, 6))
    if cost := line.cost_price:
        symbols = "CM4 = V · K / (7000 · q)"
        numbers = f"{volume} · {n(cost.calorific_value)} / (7000 · {n(cost.specific_consumption)})"
    else:
        symbols, numbers = "CM4 = V / K_b", f"{volume} / {n(known(line.unit.gas_m3_per_mwh))}"
    formulas.append(Formula(_("Backed by fuel"), "7.3(5)", symbols, numbers, _("%s MWh") % backed))
    if line.compliance is not None:
        ratio, numbers = n(rounded_text(line.compliance, 6)), f"{backed} / {_mwh(sums.delivered)}"
        formulas.append(Formula(_("Compliance"), "7.3(6)", "COMPL = CM4 / CM3", numbers, ratio))
        symbols, numbers = "Σ CCM · min(COMPL; 1)", f"{formats.uah(sums.pay)} · min({ratio}; 1)"
        formulas.append(Formula(_("Pay for the decade"), "7.7", symbols, numbers, _uah(line.amount)))
    return formulas


def line_notes(line: Line) -> list[str]:
    notes = cost_price_notes(line.cost_price) if line.cost_price else []
    if capped := sum(1 for hour in line.hours if hour.capped_mw):
        notes.append(_("Hours in which an offer price was cut to the cost price: %s.") % capped)
    if negative := sum(1 for hour in line.hours if hour.metered < 0):
        notes.append(_("Hours in which negative output counted as 0: %s.") % negative)
    if line.is_fuel_short:
        notes.append(_("The fuel burned backs less than was delivered, so COMPL reduces the pay."))
    if not line.sums.delivered:
        notes.append(_("Nothing was delivered, so there is no COMPL and no pay."))
    return notes


def calculation_notes(calculation: Calculation) -> list[str]:
    notes = list(_price_cap_notes(calculation.statement))
    if calculation.departs_from_letter:
        notes.append(
            _(
                "Clause 7.7 multiplies the provider's total by a unit's COMPL, which has no single meaning for "
                "several units. Here COMPL reduces only the pay of its own unit and fuel."
            )
        )
    return notes


def _price_cap_notes(statement: Statement) -> Iterator[str]:
    """A cap limits offers, not pay, and a unit's design may have changed since it offered."""
    if not (caps := statement.edition.price_caps):
        return
    for unit in statement.units:
        highest = max((price for award in unit.awards for _hour, price, _mw in award.steps), default=0)
        if highest > (cap := caps[unit.design_fuel]):
            message = _(
                "%(unit)s has an award at %(price)s UAH/MW, above the edition's cap of %(cap)s on offers for its "
                "design fuel. It is paid at its own price."
            )
            yield message % {"unit": unit.code, "price": formats.uah(highest), "cap": formats.uah(cap)}


def hour_formulas(line: Line, hour: HourPay) -> list[Formula]:
    accepted = (step for award in line.unit.awards if award.date == hour.date for step in award.steps)
    price, delivered = _price(line.hour_price(hour)), _mwh(hour.delivered)
    symbols, term = "PCM = Σ(CMx · PCMA) / CM1", "{} · {}"
    if line.cost_price:
        symbols = "PCM = Σ(CMx · min(PCMA; PCMF)) / CM1"
        term = "{} · min({}; " + _price(line.cost_price.kopecks) + ")"
    steps = " + ".join(
        term.format(mw, formats.uah(offered)) for at, offered, mw in accepted if at == hour.hour
    )
    least = f"min({hour.won_mw}; {_mwh(max(hour.metered, 0))})"
    return [
        Formula(_("Delivered"), "7.3(3)", "CM = min(CM1; CM2)", least, delivered),
        Formula(_("Hour price"), "7.4", symbols, f"({steps}) / {hour.won_mw}", price),
        Formula(
            _("Hour pay"), "7.4", "CCM = CM · max(PCM; 0)", f"{delivered} · max({price}; 0)", _uah(hour.pay)
        ),
    ]
