"""Takes the demo's decades to payment, or part of the way."""

import random
from collections.abc import Callable
from datetime import date, datetime, timedelta
from decimal import Decimal
from functools import partial
from itertools import cycle

from django.core.files.base import ContentFile

from billing.acts.issuing import issue_act
from billing.acts.models import Act
from billing.invoices.services import send_invoice
from billing.invoices.tax import register_tax_invoice
from billing.payments.services import record_payment
from billing.prices.models import Rate
from billing.prices.services import set_day_ahead_price, set_rate
from billing.signatures.services import Proof
from billing.signing.outside_checks import record_outside_check
from billing.signing.services import sign_act, submit_act
from config.demo.market import Market
from config.demo.signing import sign_for
from core.accounts.models import User
from core.accounts.roles import Role
from core.files.models import StoredFile
from core.rules.amounts import WH_PER_MWH
from core.rules.plant import Fuel
from core.rules.trading_time import DAY, Decade, kyiv_date
from core.tables import Sheet, to_xlsx
from settlement.decades.models import Settlement
from settlement.fuel import services as fuel
from settlement.inputs.loading import load_inputs
from settlement.metering.proposal import Delivery
from settlement.metering.services import send_metering, sign_metering
from settlement.rules.evidence import Topic
from settlement.rules.metering import Reading
from settlement.rules.statement import UnitInputs

HOUR = timedelta(hours=1)
SOURCE = "Вигадані дані для демонстрації"
KCAL_PER_M3 = 8200

Sign = Callable[[StoredFile, User, datetime], Proof]


def set_gas_cap(market: Market, first_date: date) -> None:
    set_rate(
        kind=Rate.Kind.GAS_CAP,
        first_date=first_date,
        value=Decimal("13.75"),
        source=SOURCE,
        actor=market.staff[Role.SETTLEMENT_OFFICER],
        now=market.at(first_date - 30 * DAY),
    )


def settle_in_full(market: Market, decade: Decade, *, is_electronic: bool = False) -> None:
    """Signing electronically takes a while, so most acts are signed on paper."""
    sign = partial(sign_for, market) if is_electronic else _on_paper
    at = market.at(decade.last_date + 2 * DAY)
    _set_price(market, decade, at - DAY)
    for settlement in Settlement.objects.filter(first_date=decade.first_date):
        admin = market.admins[settlement.provider]
        _pay(
            _send_act(settlement, admin, at, sign),
            admin,
            market.staff[Role.SETTLEMENT_OFFICER],
            at + DAY,
            sign,
        )


def start_settling(market: Market, decade: Decade) -> None:
    """The first provider has all its work ahead, the second's act is under review, and the third can issue one."""
    at = min(market.now, market.at(decade.last_date + 5 * DAY))
    _set_price(market, decade, min(at, market.at(decade.last_date + DAY)))
    second, third = (
        Settlement.objects.get(provider=provider, first_date=decade.first_date)
        for provider in list(market.admins)[1:3]
    )
    _send_act(second, market.admins[second.provider], at, _on_paper)
    _send_inputs(third, market.admins[third.provider], at)


def _set_price(market: Market, decade: Decade, at: datetime) -> None:
    price = random.Random(decade.first_date.toordinal()).randrange(2750_00, 2950_00)
    officer = market.staff[Role.SETTLEMENT_OFFICER]
    set_day_ahead_price(first_date=decade.first_date, price=price, source=SOURCE, actor=officer, now=at)


def _on_paper(_document: StoredFile, actor: User, at: datetime) -> Proof:
    position = "Голова правління" if actor.is_operator else "Директор"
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
    sign_metering(version=version, proof=_on_paper(version.document, admin, at), actor=admin, now=at)
    if not settlement.edition.cost_price:
        return
    burned = {}
    # The second unit burns above the cap on q, and too little gas for its output.
    for code, (grams, m3_per_mwh) in zip(inputs.units, cycle([(388, 335), (421, 348)])):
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


def _send_act(settlement: Settlement, admin: User, at: datetime, sign: Sign) -> Act:
    _send_inputs(settlement, admin, at)
    act = issue_act(case=settlement, actor=admin, now=at)
    submit_act(act=act, proof=sign(act.issued.pdf, admin, at), actor=admin, now=at)
    return act


def _pay(act: Act, admin: User, officer: User, at: datetime, sign: Sign) -> None:
    for signature in act.case.signatures.filter(is_paper=True):
        record_outside_check(
            signature=signature, found_valid=True, note="Оригінал отримано.", actor=officer, now=at
        )
    sign_act(act=act, proof=sign(act.issued.pdf, officer, at), actor=officer, now=at)
    number = f"{at:%y%m%d}"
    send_invoice(act=act, number=number, actor=admin, now=at + HOUR)
    register_tax_invoice(
        act=act, number=f"9000{number}", registered_date=kyiv_date(at), actor=admin, now=at + 2 * HOUR
    )
    advance = act.issued.gross // 3
    for order, amount in enumerate((advance, act.issued.gross - advance), 1):
        at += DAY
        record_payment(
            case=act.case,
            amount=amount,
            paid_date=kyiv_date(at),
            reference=f"ПД-{number}/{order}",
            actor=officer,
            now=at,
        )
