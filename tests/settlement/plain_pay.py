"""The pay formulas a second time, slowly and in fractions. It shares no code or constant with the product."""

from fractions import Fraction
from math import floor

CONSUMPTION_CAPS = {
    ("coal", "gas"): 424,
    ("block", "gas"): 415,
    ("other", "gas"): 420,
    ("block", "mazut"): 420,
    ("other", "mazut"): 425,
}


def half_up(value, places=2):
    return Fraction(floor(value * 10**places + Fraction(1, 2)), 10**places)


def text(value, places=2):
    whole, part = divmod(int(half_up(value, places) * 10**places), 10**places)
    return f"{whole}.{part:0{places}}"


def cost_price(statement, unit, report):
    kind = "coal" if unit["design_fuel"] == "coal" else "block" if unit["plant_type"] == "block" else "other"
    consumption = min(Fraction(report["specific_consumption"]), CONSUMPTION_CAPS[kind, report["fuel"]])
    price_cap = statement["gas_price_cap"] if report["fuel"] == "gas" else "19.48"
    price = min(Fraction(report["price"]), Fraction(price_cap))
    fuel_cost = consumption * 7000 / Fraction(report["calorific_value"]) * price
    return fuel_cost + Fraction("498.96") - Fraction(statement["dam_price"])


def fuel_backed(statement, unit, report):
    """CM4, or None where COMPL doesn't apply."""
    if statement["edition"] == "2023-01":
        heat = Fraction(report["quantity"]) * Fraction(report["calorific_value"])
        return heat / (7000 * Fraction(report["specific_consumption"]))
    if unit["design_fuel"] == "coal":
        return Fraction(report["quantity"]) / Fraction(unit["gas_m3_per_mwh"])
    return None


def line(statement, unit, fuel):
    awards = [award for award in unit["awards"] if award["fuel"] == fuel]
    report = next((report for report in unit["fuel_reports"] if report["fuel"] == fuel), None)
    metered = {(row["date"], row["hour"]): Fraction(row["energy_mwh"]) for row in unit["metering"]}
    ceiling = cost_price(statement, unit, report) if statement["edition"] == "2023-01" else float("inf")
    total_delivered = pay = 0
    for hour in {(award["date"], award["hour"]) for award in awards}:
        steps = [award for award in awards if (award["date"], award["hour"]) == hour]
        won = sum(step["volume_mw"] for step in steps)
        delivered = min(won, max(metered[hour], 0))
        price = sum(step["volume_mw"] * min(Fraction(step["price"]), ceiling) for step in steps) / won
        total_delivered += delivered
        pay += half_up(delivered * price) if price > 0 else 0
    backed = fuel_backed(statement, unit, report)
    compliance = backed / total_delivered if total_delivered and backed is not None else None
    if compliance is not None and compliance < 1:
        pay = half_up(pay * compliance)
    return {
        "unit": unit["unit"],
        "fuel": fuel,
        "delivered_mwh": text(total_delivered, 6),
        "compliance": None if compliance is None else text(compliance, 6),
        "amount": text(pay),
    }


def settle(statement):
    lines = [
        line(statement, unit, fuel)
        for unit in statement["units"]
        for fuel in ("gas", "mazut")
        if any(award["fuel"] == fuel for award in unit["awards"])
    ]
    net = sum(Fraction(each["amount"]) for each in lines)
    vat = half_up(net * Fraction(statement["vat_rate"]))
    return {"lines": lines, "net": text(net), "vat": text(vat), "gross": text(net + vat)}
