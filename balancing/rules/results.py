"""A calculation's result as JSON. docs/formats/balancing.md describes it."""

from collections.abc import Iterable
from fractions import Fraction

from balancing.rules import explanation
from balancing.rules.energy import BalancingEnergy, UnitHour, settle_energy
from balancing.rules.guarantee import Guarantee, assess_guarantee
from balancing.rules.imbalance import Correction, Imbalance, settle_correction, settle_imbalance
from balancing.rules.reading import read_statement
from balancing.rules.statement import BalancingStatement, CorrectionStatement, GuaranteeStatement
from balancing.rules.writing import activation_json, imbalance_json
from core.rules.amounts import KOPECKS_PER_UAH, WH_PER_MWH, mwh_text, rounded_text, uah_text
from core.rules.formula import Formula
from core.rules.statements import Json, Recalculated
from core.rules.totals import amounts_json, totals_json
from core.rules.trading_time import TradingHour

RESULT_FORMAT = "rezerv-balancing-result/1"


def recalculate(document: Json, *, breakdown: bool = False) -> Recalculated:
    statement = read_statement(document)
    if isinstance(statement, GuaranteeStatement):
        guarantee = assess_guarantee(statement)
        return Recalculated(guarantee_json(guarantee, breakdown=breakdown), _guarantee_amounts(guarantee))
    report: Imbalance | BalancingEnergy
    if isinstance(statement, BalancingStatement):
        report = settle_energy(statement)
    elif isinstance(statement, CorrectionStatement):
        report = settle_correction(statement)
    else:
        report = settle_imbalance(statement)
    # An act states its sums from the payer to the payee.
    sign = -1 if document.get("payer") == "party" else 1
    amounts = {name: sign * kopecks for name, kopecks in report.balance.totals._asdict().items()}
    return Recalculated(report_json(report, breakdown=breakdown), amounts)


def _formulas(formulas: Iterable[Formula]) -> Json:
    return {"formulas": [formula._asdict() for formula in formulas]}


def report_json(report: Imbalance | BalancingEnergy, *, breakdown: bool = False) -> Json:
    credit, debit, _taxed = balance = report.balance
    result: Json = {
        **amounts_json({"credit": credit.net, "debit": debit.net}),
        **totals_json(balance.totals),
        **amounts_json({"credit_vat": credit.vat, "debit_vat": debit.vat}),
        "format": RESULT_FORMAT,
        "notes": [str(note) for note in explanation.report_notes(report)],
    }
    if isinstance(report, Correction):
        result["share"] = uah_text(report.statement.share)
    if breakdown:
        result |= _formulas(explanation.balance_formulas(report.statement, balance))
    if isinstance(report, BalancingEnergy):
        return result | {"hours": [_unit_hour(row, breakdown) for row in report.hours]}
    return result | {"hours": [_hour(report, hour, breakdown) for hour in report.amounts]}


def _hour(report: Imbalance, hour: TradingHour, breakdown: bool) -> Json:
    statement, energy = report.statement, report.statement.imbalances[hour]
    price = statement.prices.payment[hour].of(energy)
    row = imbalance_json(statement, hour) | {"payment_price": None if price is None else uah_text(price)}
    if isinstance(report, Correction):
        row["difference_mwh"] = mwh_text(energy - report.statement.previous[hour])
        row |= amounts_json(
            {"updated_amount": report.updated[hour], "previous_amount": report.previous[hour]}
        )
    row["amount"] = uah_text(report.amounts[hour])
    return row | _formulas(explanation.hour_formulas(report, hour)) if breakdown else row


def _unit_hour(row: UnitHour, breakdown: bool) -> Json:
    amounts = {
        "up_amount": row.up_amount,
        "down_amount": row.down_amount,
        "amount": row.up_amount + row.down_amount,
    }
    shown = activation_json(row.unit, row.hour, row.activation) | amounts_json(amounts)
    return shown | _formulas(explanation.activation_formulas(row)) if breakdown else shown


def _guarantee_amounts(guarantee: Guarantee) -> dict[str, int]:
    return {"obligations": guarantee.obligations, "required_guarantee": guarantee.required}


def guarantee_json(guarantee: Guarantee, *, breakdown: bool = False) -> Json:
    position, exposure = guarantee.position, guarantee.exposure
    result = {
        **amounts_json(_guarantee_amounts(guarantee)),
        "max_sale_mwh": mwh_text(guarantee.max_sale),
        "shortfall": uah_text(guarantee.shortfall),
        "cover": guarantee.cover.value,
        "terms": {
            "Wimb": mwh_text(exposure.largest_shortage),
            "Wcons": mwh_text(exposure.consumption),
            "Kimb": rounded_text(exposure.imbalance_factor, 6),
            "Kbg": rounded_text(Fraction(exposure.balanced_factor), 1),
            "C": rounded_text(guarantee.cost * WH_PER_MWH / KOPECKS_PER_UAH, 6),
            "G": mwh_text(guarantee.generation),
            "Wsel": mwh_text(position.sold),
            "Wbil": mwh_text(position.sold_bilateral),
            **amounts_json({"Dt": position.receivable, "Kt": position.payable, "F": position.guarantee}),
        },
        "format": RESULT_FORMAT,
        "notes": [str(note) for note in explanation.guarantee_notes(guarantee)],
    }
    return result | _formulas(explanation.guarantee_formulas(guarantee)) if breakdown else result
