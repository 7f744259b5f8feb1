"""The past month's settlement: a paid act, one under review, and decades that still wait for their inputs."""

import random
from datetime import datetime, timedelta
from decimal import Decimal

from django.core.files.base import ContentFile

from config.demo.market import Market
from core.accounts.models import User
from core.accounts.roles import Role
from core.rules.amounts import WH_PER_MWH
from core.rules.plant import Fuel
from core.rules.trading_time import DAY, kyiv_date
from core.tables import Sheet, to_xlsx
from settlement.acts.issuing import issue_act
from settlement.acts.models import Act
from settlement.acts.services import sign_act, submit_act
from settlement.decades.inputs import load_inputs
from settlement.decades.models import Settlement
from settlement.fuel import services as fuel
from settlement.metering.proposal import Delivery
from settlement.metering.services import send_metering, sign_metering
from settlement.payments.services import record_payment, register_tax_invoice, send_invoice
from settlement.prices.models import Rate
from settlement.prices.services import set_day_ahead_price, set_rate
from settlement.rules.evidence import Topic
from settlement.rules.metering import Reading
from settlement.rules.statement import UnitInputs
from settlement.signatures.services import Proof, record_outside_check

HOUR = timedelta(hours=1)
SOURCE = "Вигадані дані для демонстрації"
KCAL_PER_M3 = 8200


def add_settlement(market: Market) -> None:
    officer, month = market.staff[Role.SETTLEMENT_OFFICER], market.auctions["month"]
    first_date = month.need[0].date
    at = market.at(first_date)
    set_rate(
        kind=Rate.Kind.GAS_CAP,
        first_date=first_date,
        value=Decimal("13.75"),
        source=SOURCE,
        actor=officer,
        now=at,
    )
    provider, admin = next(iter(market.admins.items()))
    decades = list(provider.settlements.filter(first_date__gte=first_date).order_by("first_date"))
    for settlement, price in zip(decades, (2868_40, 2912_15, 2790_62), strict=True):
        at = market.at(settlement.decade.last_date + DAY)
        set_day_ahead_price(
            first_date=settlement.first_date, price=price, source=SOURCE, actor=officer, now=at
        )

    paid, in_review, unsent = decades
    at = market.at(paid.decade.last_date + 2 * DAY)
    _pay(_send_act(paid, admin, at), admin, officer, at + DAY)
    _send_act(in_review, admin, market.at(in_review.decade.last_date + 2 * DAY))
    _send_inputs(unsent, admin, market.at(unsent.decade.last_date + 2 * DAY))


def _on_paper(at: datetime, position: str = "Директор") -> Proof:
    return Proof(signer_name="Підписант", signer_position=position, signed_date=kyiv_date(at))


def _readings(unit: UnitInputs) -> list[Reading]:
    """Close to what was won, with a trip in one hour of fifty."""
    chance, won = random.Random(unit.code), unit.won_mw
    per_mille = {hour: chance.randint(980, 1030) if chance.randrange(50) else 300 for hour in won}
    return [Reading(unit.code, *hour, volume_mw * per_mille[hour] * 1000) for hour, volume_mw in won.items()]


def _send_inputs(settlement: Settlement, admin: User, at: datetime) -> None:
    inputs = load_inputs(settlement)
    readings = [reading for unit in inputs.units.values() for reading in _readings(unit)]
    version = send_metering(
        settlement=settlement,
        delivery=Delivery(readings=readings),
        source="АСКОЕ станції",
        actor=admin,
        now=at,
    )
    sign_metering(version=version, proof=_on_paper(at), actor=admin, now=at)
    burned = {}
    # The second unit burns above the cap on q, and too little gas for its output.
    for code, (grams, m3_per_mwh) in zip(inputs.units, [(388, 335), (421, 348)], strict=False):
        energy = sum(each.energy for each in readings if each.unit == code)
        burned[code] = energy * m3_per_mwh // WH_PER_MWH // 10 * 10
        figures = {
            "calorific_value": Decimal(KCAL_PER_M3),
            "specific_consumption": Decimal(grams),
            "price": Decimal("13.6"),
        }
        fuel.report_fuel(
            settlement=settlement,
            code=code,
            fuel=Fuel.GAS,
            actor=admin,
            now=at,
            confirm=False,
            **figures,
            **_use(burned[code]),
        )
    for station in inputs.blocks:
        fuel.report_station_fuel(
            settlement=settlement,
            station=station,
            fuel=Fuel.GAS,
            actor=admin,
            now=at,
            **_use(sum(burned.values())),
        )
    note = ContentFile(
        to_xlsx(Sheet("Довідка", [SOURCE, "Газ, м³"], burned.items())), name="Довідка про паливо.xlsx"
    )
    topics = [topic for topic in Topic if topic != Topic.DAILY_FORM]
    fuel.attach_evidence(
        settlement=settlement,
        documents=[note],
        topics=topics,
        units=list(burned),
        fuel=Fuel.GAS,
        actor=admin,
        now=at,
    )


def _use(m3: int) -> dict[str, Decimal]:
    heat = m3 // 10
    use = {"quantity": m3, "heat_quantity": heat, "other_quantity": 0, "certified_quantity": m3 + heat}
    return {name: Decimal(quantity) for name, quantity in use.items()}


def _send_act(settlement: Settlement, admin: User, at: datetime) -> Act:
    _send_inputs(settlement, admin, at)
    act = issue_act(settlement=settlement, actor=admin, now=at + HOUR)
    submit_act(act=act, proof=_on_paper(at), actor=admin, now=at + 2 * HOUR)
    return act


def _pay(act: Act, admin: User, officer: User, at: datetime) -> None:
    for signature in act.settlement.signatures.all():
        record_outside_check(
            signature=signature, found_valid=True, note="Оригінал отримано.", actor=officer, now=at
        )
    sign_act(act=act, proof=_on_paper(at, "Голова правління"), actor=officer, now=at)
    send_invoice(act=act, number="101", actor=admin, now=at + HOUR)
    register_tax_invoice(
        act=act, number="9000000101", registered_date=kyiv_date(at), actor=admin, now=at + 2 * HOUR
    )
    advance = act.issued.gross // 3
    for order, amount in enumerate((advance, act.issued.gross - advance), 1):
        at += DAY
        record_payment(
            settlement=act.settlement,
            amount=amount,
            paid_date=kyiv_date(at),
            reference=f"ПД-{order}",
            actor=officer,
            now=at,
        )
