"""Each formula with its own numbers and clause, and what it rests on, for pages, acts and the API."""

from collections.abc import Iterator
from fractions import Fraction

from core.rules.amounts import WH_PER_MWH
from core.rules.formats import figure, number, uah
from core.rules.formula import Formula
from core.rules.i18n import _
from core.rules.market_rules import Basis, Note
from curtailment.rules.calculation import Calculation, Line
from curtailment.rules.output import WATTS_PER_KW


def _kilo(value: int | Fraction) -> str:
    return figure(Fraction(value, WATTS_PER_KW))


def line_formulas(line: Line) -> Iterator[Formula]:
    command, output, tariff = line.command, line.output, uah(line.tariff)
    if not command.force_majeure:
        numbers = f"{figure(Fraction(command.undelivered, WH_PER_MWH))} · {tariff}"
        yield Formula(_("Compensation"), "5.20.2", "W · T", numbers, uah(line.compensation))
    minutes, length, limit = command.span.minutes, line.unit.period_minutes, _kilo(command.limit)
    actual, allowed, above = _kilo(output.actual), _kilo(output.allowed), _kilo(output.above)
    ramp, rate, factor = (
        figure(output.ramp_minutes),
        number(line.unit.ramp_kw_per_min),
        number(line.penalty_factor),
    )
    steps = [
        (
            _("Actual output, kWh"),
            "Wact = ΣW · Δt / (n · t)",
            f"{_kilo(output.metered)} · {minutes} / ({output.periods} · {length})",
            actual,
        ),
        (
            _("Power above the limit, kW"),
            "ΔP = max(Wprev · 60 / t − L; 0)",
            f"max({_kilo(output.previous)} · 60 / {length} − {limit}; 0)",
            above,
        ),
        (_("Minutes of ramping"), "r = min(ΔP / V; Δt)", f"min({above} / {rate}; {minutes})", ramp),
        (
            _("Allowed output, kWh"),
            "Wperm = (L · Δt + ΔP · r − V · r² / 2) / 60",
            f"({limit} · {minutes} + {above} · {ramp} − {rate} · {ramp}² / 2) / 60",
            allowed,
        ),
        (
            _("Penalty"),
            f"{factor} · max(Wact − Wperm; 0) / 1000 · T",
            f"{factor} · max({actual} − {allowed}; 0) / 1000 · {tariff}",
            uah(line.full_penalty),
        ),
    ]
    yield from (Formula(name, "5.21.1", *rest) for name, *rest in steps)


def calculation_notes(calculation: Calculation) -> Iterator[Note]:
    yield Note(
        Basis.RECONSTRUCTION, _("The penalty's formulas are made from the variables of clause 5.21.1.")
    )
    yield Note(
        Basis.RECONSTRUCTION, _("Undelivered energy is the producer's figure as the operator accepted it.")
    )
    yield Note(
        Basis.READING, _("Each command's amounts are rounded. Compensation bears VAT, and penalties don't.")
    )
    if any(line.command.force_majeure for line in calculation.lines):
        yield Note(Basis.TEXT, _("A command under force majeure earns no compensation (clause 4.18.12)."))
        yield Note(Basis.READING, _("Force majeure doesn't excuse a penalty."))


def method_notes() -> list[Note]:
    """What every page and annex that shows a penalty or an estimate must say."""
    penalty = _(
        "We hold only the variables of clause 5.21.1, so the penalty's formula is our own account of it."
    )
    estimate = _(
        "We haven't seen annex 8. The estimate keeps the unit's ratio to its references from the hour before the command. It is a proposal: only a figure that the operator has accepted binds."
    )
    reading = _("Each command's amounts are rounded. Compensation bears VAT, and penalties don't.")
    terms = _(
        "An act is signed or disputed within 2 working days, silence signs it, and it is paid within 5."
    )
    return [
        *(Note(Basis.RECONSTRUCTION, text) for text in (penalty, estimate)),
        *(Note(Basis.READING, text) for text in (reading, terms)),
    ]
