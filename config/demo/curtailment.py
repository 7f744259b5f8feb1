"""The demo's green producers: last month's commands, one claim accepted and one waiting, and a command today.

The acts are left for the visitor to issue, since each PDF would add half a second to the first start.
"""

from datetime import datetime
from decimal import Decimal
from math import pi, sin

from config.demo.market import Market
from config.demo.providers import registered_company, sample_document
from core.accounts.models import User
from core.accounts.roles import Role
from core.rules.systems import MarketRole, System
from core.rules.trading_time import DAY, HOUR, KYIV
from core.switching.services import switch_system
from curtailment.account.services import fund_account
from curtailment.claims.metering import read_metering, send_metering
from curtailment.claims.services import decide_claims, send_claim
from curtailment.dispatch.services import give_commands, record_failure
from curtailment.log.models import Command
from curtailment.months.selectors import month_of
from curtailment.units.models import GreenUnit, Technology
from curtailment.units.services import register_unit
from providers.register.models import Provider

INSTALLED_KW, LIMIT_KW, QUARTER = 10_000, 2_000, HOUR / 4
PLANTS = {
    "SONIAKH-1": ("СЕС «Сонях-1»", Technology.SOLAR, 5_200_00),
    "SONIAKH-2": ("СЕС «Сонях-2»", Technology.SOLAR, 5_200_00),
    "VITRIAK": ("ВЕС «Вітряк»", Technology.WIND, 3_900_00),
}
IGNORES = "SONIAKH-2"


def add_curtailment(market: Market) -> None:
    dispatcher, settler = market.staff[Role.DISPATCHER], market.staff[Role.SETTLEMENT_OFFICER]
    switch_system(
        system=System.CURTAILMENT, is_on=True, actor=market.staff[Role.ADMINISTRATOR], now=market.founded_at
    )
    sunny, windy = (
        _producer(market, "soniakh", "ТОВ «Демо Сонях»", 8),
        _producer(market, "vitriak", "ТОВ «Демо Вітряк»", 9),
    )
    units = [_unit(market, windy if code == "VITRIAK" else sunny, code) for code in PLANTS]

    def order(units: list[GreenUnit], start: datetime, now: datetime) -> list[Command]:
        ordered = {"starts_at": start, "ends_at": start + 3 * HOUR, "bids_exhausted": True}
        return give_commands(units=units, limit=LIMIT_KW * 1000, **ordered, actor=dispatcher, now=now)  # type: ignore[arg-type]

    first = market.day(0).replace(day=1)
    start = market.at(first - (first.isoweekday() + 7) * DAY, 11)  # a Sunday
    _obeyed, ignored, of_wind = order(units, start, start - QUARTER)
    cause = "Немає зв’язку з контролером станції"
    record_failure(command=ignored, cause=cause, failed_at=start + HOUR, actor=dispatcher, now=start + HOUR)
    fund_account(
        date=start.date(), amount=1_000_000_00, reference="Кошти тарифу на передачу", actor=settler, now=start
    )

    sent_at = min(market.at(first + DAY), market.now)
    for admin, command, own in ((sunny, ignored, units[:2]), (windy, of_wind, units[2:])):
        month = month_of(command)
        metering = read_metering(month, _metering(own, start), now=sent_at)
        send_metering(month=month, metering=metering, actor=admin, now=sent_at)
    claim = send_claim(month=month_of(ignored), actor=sunny, now=sent_at)
    decide_claims(claim_ids=[claim.pk], accepts=True, actor=settler, now=sent_at)
    send_claim(
        month=month_of(of_wind),
        figures={str(of_wind.pk): 19_500_000},
        explanation="Еталонна вітроустановка стоїть у затінку пагорба. Додаємо дані метеощогли.",
        evidence=[sample_document("Дані метеощогли")],
        actor=windy,
        now=max(sent_at, market.at(-1)),
    )
    order(units[:2], market.now, market.now)


def _producer(market: Market, login: str, name: str, serial: int) -> User:
    """Its administrator."""
    return registered_company(
        market, login, name, serial, MarketRole.GREEN_PRODUCER, f"ПГП-{serial}"
    ).members.get()


def _unit(market: Market, admin: User, code: str) -> GreenUnit:
    name, technology, price = PLANTS[code]
    return register_unit(
        provider=Provider.objects.get(members=admin),
        code=code,
        name=name,
        technology=technology,
        first_date=market.founded_at.date(),
        price=price,
        installed=INSTALLED_KW * 1000,
        ramp_kw_per_min=Decimal(400),
        period_minutes=15,
        references=["R1"],
        actor=market.staff[Role.REGISTRAR],
        now=market.founded_at,
    )


def _metering(units: list[GreenUnit], start: datetime) -> str:
    """From an hour before the command to an hour after it. The reference is a twentieth of the plant."""
    rows = ["unit,starts_at,energy_kwh,reference"]
    for unit in units:
        for quarter in range(-4, 16):
            time = (start + quarter * QUARTER).astimezone(KYIV).isoformat()
            part = (
                0.9 * sin(pi * (quarter + 20) / 52)
                if unit.technology == Technology.SOLAR
                else 0.7 + 0.1 * sin(quarter)
            )
            free = round(INSTALLED_KW * part / 4)
            made = (
                free
                if unit.code == IGNORES or not 0 <= quarter < 12
                else LIMIT_KW // 4 + (0 if quarter else 500)
            )
            rows += [f"{unit.code},{time},{made},", f"{unit.code},{time},{free / 20:.2f},R1"]
    return "\n".join(rows)
