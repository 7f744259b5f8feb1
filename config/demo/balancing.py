"""The demo's balancing market: a month from metering to paid acts and a correction, and a day in pre-default."""

from collections.abc import Iterable
from datetime import date
from math import sin
from typing import Any

from django.core.files.base import ContentFile
from stdnum import iban

from balancing.bank.services import book_statements
from balancing.corrections.services import open_correction
from balancing.daily.jobs import order_checks
from balancing.daily.services import save_settings
from balancing.guarantees.services import add_instrument
from balancing.orders.services import make_order
from balancing.parties.models import Party
from balancing.register.lists import LISTS
from balancing.register.services import enter_rows
from balancing.reports.models import Report
from balancing.rules import terms
from balancing.rules.months import month_of
from balancing.uploads.services import send_inputs
from billing.acts.issuing import issue_act
from billing.signatures.services import Proof
from billing.signing.services import sign_act, submit_act
from config.demo.market import Market
from config.demo.providers import demo_eic, registered_company
from core.accounts.roles import Role
from core.deadlines.selectors import working_calendar
from core.jobs.pieces import run_pieces
from core.rules.amounts import uah_text
from core.rules.systems import MarketRole, System
from core.rules.trading_time import DAY, HOUR, Decade, TradingHour, days_from, kyiv_date, trading_hours
from core.switching.services import switch_system

UNIT = "MLYN-1"


def _account(serial: int) -> str:
    account = f"9999990000026040{serial:09d}"
    return f"UA{iban.calc_check_digits(f'UA00{account}')}{account}"


class Story:
    def __init__(self, market: Market) -> None:
        self.market, self.settler = market, market.staff[Role.SETTLEMENT_OFFICER]
        # The latest month whose acts can have been paid by now.
        last_month = month_of(market.day(0).replace(day=1) - DAY)
        self.month = last_month if market.day(0).day > 9 else month_of(last_month.first_date - DAY)
        self.now = market.at(self.month.first_date)
        self.members: list[tuple[str, int]] = []

    @property
    def officer(self) -> dict[str, Any]:
        return {"actor": self.settler, "now": self.now}

    def work(self) -> None:
        run_pieces(lambda: self.now)

    def set(self, **settings: Any) -> Any:
        administrator = self.market.staff[Role.ADMINISTRATOR]
        usual: dict[str, Any] = {"first_date": self.month.first_date, "special_iban": _account(0)}
        return save_settings(**usual, **settings, actor=administrator, now=self.now)

    def join(self, login: str, name: str, serial: int, *members: tuple[str, int, int]) -> Party:
        """Each member has a name, its installed MW, and its usual MWh an hour, which is negative if it consumes."""
        company = registered_company(self.market, login, name, serial, MarketRole.BRP, f"СВБ-{serial}")
        since = {"first_date": self.month.first_date}
        row = {"party": company.eic, "role": "brp", "escrow_iban": _account(serial), "is_supplier": True}
        lists: dict[str, list[dict[str, Any]]] = {"parties": [row | since], "members": [], "points": []}
        for title, installed, usual in members:
            code = demo_eic("X", f"member{len(self.members)}")
            self.members.append((code, usual))
            lists["members"].append(
                {
                    "party": company.eic,
                    "member": code,
                    "name": title,
                    "installed_mw": installed * 10**6,
                    **since,
                }
            )
            lists["points"].append({"point": code.replace("X", "Z", 1), "member": code, **since})
        for code, rows in lists.items():
            enter_rows(listed=LISTS[code], rows=rows, **self.officer)
        party = company.balancing_parties.get()
        guarantee: dict[str, Any] = {
            "form": "bank",
            "issuer": "АТ «Вигаданий банк»",
            "number": f"Г-{serial}",
            **since,
        }
        add_instrument(
            party=party, amount=25_000_000_00, last_date=self.market.day(200), **guarantee, **self.officer
        )
        return party

    def join_as_bsp(self, login: str, name: str, serial: int) -> Party:
        """It steers the one member that generates. It starts after the settled month, which saves an act's PDF."""
        company = registered_company(self.market, login, name, serial, MarketRole.BSP, f"ППБ-{serial}")
        member = next(code for code, usual in self.members if usual > 0)
        row = {"party": company.eic, "first_date": self.month.period.last_date + DAY}
        for code, facts in (
            ("parties", {"role": "bsp", "escrow_iban": _account(serial)}),
            ("units", {"unit": UNIT, "name": "ГЕС «Млин», агрегат 1", "member": member}),
        ):
            enter_rows(listed=LISTS[code], rows=[row | facts], **self.officer)
        return company.balancing_parties.get()

    def steered(self, hour: TradingHour) -> int:
        """MWh: up in the evening, and down on some nights."""
        if hour.date <= self.month.period.last_date:
            return 0
        return 3 if 18 <= hour.hour <= 21 else -2 if hour.hour <= 4 and hour.date.day % 3 == 0 else 0

    def send_energy(self, first: date, last: date) -> None:
        rows = (
            f"{UNIT},{hour.date},{hour.hour},{max(mwh, 0)},{7500 + 40 * hour.date.day},{max(-mwh, 0)},1200"
            for hour in trading_hours(first, last)
            if (mwh := self.steered(hour))
        )
        header = "unit,date,hour,up_mwh,up_price,down_mwh,down_price"
        self.send("energy", header, rows, first_date=first, last_date=last)

    def send(self, kind: str, header: str, rows: Iterable[str], **options: Any) -> None:
        file = ContentFile("\n".join([header, *rows]).encode(), name=f"{kind}-{kyiv_date(self.now)}.csv")
        send_inputs(kind=kind, file=file, **options, **self.officer)
        self.work()

    def send_prices_and_contracts(self) -> None:
        hours = trading_hours(self.month.first_date, self.market.day(1))
        prices = (
            f"{each.date},{each.hour},{round(4800 + 2600 * _shape(each) * _noise(each, 9))},{round(5000 + 2200 * _shape(each))}"
            for each in hours
            if each.date < self.market.day(0)
        )
        self.send("prices", "date,hour,imbalance_price,dam_price", prices)
        sales = (
            f"{code},{each.date},{each.hour},{_plan(usual, each)},{usual // 2}"
            for code, usual in self.members
            for each in hours
        )
        self.send("contracts", "member,date,hour,sold_mwh,sold_bilateral_mwh", sales)

    def send_metering(self, first: date, last: date, *, error: float = 0, **options: Any) -> None:
        def row(code: str, usual: int, hour: TradingHour) -> str:
            energy = (
                _plan(usual, hour) + abs(usual) * (0.05 * _noise(hour, usual) - 0.004) - error * (usual < -30)
            )
            energy += self.steered(hour) * (usual > 0)
            return f"{code.replace('X', 'Z', 1)},{hour.date},{hour.hour},{max(energy, 0):.1f},{max(-energy, 0):.1f}"

        rows = (row(code, usual, hour) for code, usual in self.members for hour in trading_hours(first, last))
        self.send("metering", "point,date,hour,output_mwh,consumption_mwh", rows, **options)

    def book(self, *entries: tuple[Party, int, str, str]) -> None:
        """Each is an escrow's entry: its party, its sum, the other account and the purpose."""
        today, header = (
            kyiv_date(self.now),
            "Рахунок;Валюта;Дата операції;Рахунок кореспондента;Сума;Призначення платежу",
        )
        files = [
            ContentFile(
                f"{header}\n{party.escrow_iban};UAH;{today:%d.%m.%Y};{other};{uah_text(amount)};{purpose}".encode(),
                name=f"escrow-{today}.csv",
            )
            for party, amount, other, purpose in entries
        ]
        book_statements(files=files, through_date=today - DAY, **self.officer)

    def deposit(self, *sums: tuple[Party, int]) -> None:
        self.book(
            *((party, amount, party.provider.iban, "Поповнення рахунку ескроу") for party, amount in sums)
        )

    def sign(self, report: Report) -> None:
        assert report.bill
        assert report.bill.case
        act = issue_act(case=report.bill.case, **self.officer)
        proof = Proof(signer_name="Підписант", signer_position="Керівник", signed_date=kyiv_date(self.now))
        sign_act(act=act, proof=proof, **self.officer)
        submit_act(act=act, proof=proof, actor=report.party.provider.members.get(), now=self.now)


def _shape(hour: TradingHour) -> float:
    """A day's load, from about −1 at night to 1 in the evening."""
    return sin((hour.hour - 12) / 4.2)


def _noise(hour: TradingHour, seed: int) -> float:
    return 0.6 * sin(hour.date.toordinal() * 1.7 + seed) + 0.4 * sin(hour.hour * 0.6 + hour.date.day)


def _plan(usual: int, hour: TradingHour) -> int:
    return round(usual * (1 + 0.2 * _shape(hour)))


def add_balancing(market: Market) -> None:
    story = Story(market)
    switch_system(
        system=System.BALANCING, is_on=True, actor=market.staff[Role.ADMINISTRATOR], now=market.founded_at
    )
    story.set()
    town = story.join(
        "svitlo", "ТОВ «Демо Світло»", 10, ("Споживачі м. Демоград", 0, -42), ("ГЕС «Млин»", 12, 7)
    )
    late = story.join("zbut", "ТОВ «Демо Збут»", 11, ("Промисловий парк", 0, -18))
    bsp = story.join_as_bsp("manevr", "ТОВ «Демо Маневр»", 12)
    story.send_prices_and_contracts()

    first, last = story.month.period
    story.now = market.at(last + DAY)
    story.send_metering(first, last, is_certified=True)
    for report in (reports := list(Report.objects.order_by("name"))):
        story.sign(report)
    owed = {each.party: each.required for each in reports}
    story.deposit((town, owed[town] + 12_000_000_00), (bsp, 300_000_00))

    # The check finds one party's month unfunded, and its money comes that afternoon.
    story.now = market.at(terms.last_day(working_calendar().due_at(last + DAY, terms.TRANSFER)))
    story.book()
    story.now += 5 * HOUR
    story.deposit((late, owed[late] + 6_000_000_00))
    order = make_order(**story.officer)
    assert order
    story.book(
        *((each.party, -each.amount, each.payee["account"], each.wording) for each in order.transfers.all())
    )

    for decade in sorted({Decade.containing(day) for day in days_from(last + DAY, market.day(-1))}):
        until = min(decade.last_date, market.day(-1))
        story.now = min(market.at(until + DAY, 8), market.now)
        story.send_energy(decade.first_date, until)
        story.send_metering(decade.first_date, until)

    story.now = market.now
    story.send_metering(first + 9 * DAY, first + 11 * DAY, error=1.5, is_certified=True)
    open_correction(
        first_date=first, role="brp", ground="warning", reason="Несправний лічильник", **story.officer
    )
    story.work()
    order_checks(story.set(checks_guarantees=True, bank_emails=["bank@demo.example"]), now=story.now)
    story.work()
