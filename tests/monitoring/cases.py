"""A BSP's second decade of January 2027, step by step through the services."""

from datetime import date
from decimal import Decimal

from django.utils import timezone

from billing.acts.issuing import issue_act
from billing.payments.account import Account
from billing.signing import services as signing
from core.accounts.roles import Role
from core.deadlines.models import Deadline
from core.jobs.pieces import run_pieces
from core.rules.trading_time import TradingHour
from core.systems.models import Switch
from monitoring.decades.models import Period
from monitoring.decades.position import Position
from monitoring.decades.selectors import period_on
from monitoring.policy.services import set_checks
from monitoring.reports.objections import agree_with_report, answer_objection, object_to_report
from monitoring.reports.services import decide_hours, send_report
from monitoring.schedule.services import Allotment, allot
from monitoring.telemetry.services import send_telemetry
from monitoring.units.services import rate_block, register_unit
from tests.billing.market_kind import on_paper
from tests.monitoring.making import kyiv_times, lines, text
from tests.settlement.flow import upload
from tests.support.cast import kyiv, make_provider, make_user

DAY, THURSDAY, MW = date(2027, 1, 15), kyiv("2027-01-21 10:00"), 10**6
RATING = {"first_date": date(2000, 1, 1), "nominal": 200 * MW, "droop": Decimal(5)}


def hour_of(number, *, day=DAY, follows=True, count=3600):
    """At 50.06 Hz, 200 MW and 5 % ask for 4 MW less than the setpoint of 150, give or take 2."""
    rows = lines(count, TradingHour(day, number).starts_at.isoformat())
    return rows if follows else [row.replace(",146.", ",150.") for row in rows]


def file_of(content):
    content = text(content) if isinstance(content, list) else content
    return upload("telemetry.csv", content.encode() if isinstance(content, str) else content)


def by(user):
    return {"actor": user, "now": timezone.now()}


def running_terms():
    rows = Deadline.objects.filter(state="running")
    return {each.term_code.removeprefix("monitoring."): each.due_at for each in rows}


def dispatch(plant, service, *rows):
    service(rows=rows, **by(plant.staff.dispatcher))
    run_pieces()


def check_every_minute(plant, first_date=date(2027, 1, 1), tolerance=1):
    checks = {"first_after_seconds": 600, "every_seconds": 60, "averaging_seconds": 60}
    set_checks(
        first_date=first_date, tolerance_percent=Decimal(tolerance), **checks, **by(plant.staff.administrator)
    )
    run_pieces()


def power(start, minutes, mw):
    return [f"{time.isoformat()},,{mw},100" for time in kyiv_times(60 * minutes, start.isoformat())]


def objection_with(plant, rows):
    objection = object_to_report(
        period=plant.period, grounds="A meter failed", file=file_of(rows), unit="H1", **by(plant.admin)
    )
    run_pieces()
    return plant.period.objections.get(pk=objection.pk)


def answer(plant, objection, *, upholds):
    answer_objection(
        objection=objection, upholds=upholds, answer="As the archive shows", **by(plant.staff.settler)
    )


class Staff:
    def __init__(self):
        Switch.objects.update_or_create(system="monitoring", defaults={"is_on": True})
        roles = Role.DISPATCHER, Role.SETTLEMENT_OFFICER, Role.ADMINISTRATOR
        self.dispatcher, self.settler, self.administrator = map(make_user, roles)


class Plant:
    def __init__(self, staff, name="Hydro", code="H1", **rating):
        self.staff, self.company = staff, make_provider(name)
        self.company.roles = ["bsp"]
        self.company.save()
        self.admin = self.company.admin
        named = {"code": code, "name": f"Plant {code}", "block": "G1"}
        self.unit = register_unit(
            provider=self.company, **named, **RATING | rating, **by(staff.administrator)
        )

    def rate(self, block="G1", **rating):
        rate_block(unit=self.unit, block=block, **RATING | rating, **by(self.staff.administrator))
        run_pieces()

    def allot(self, *hours, service="fcr", day=DAY, mw=12, price=1000_00):
        rows = [Allotment(self.unit.code, service, day, hour, mw, price) for hour in hours]
        allot(rows=rows, **by(self.staff.settler))
        run_pieces()

    def send(self, content, *, actor=None, **options):
        options = {"unit": self.unit, "first_date": DAY} | options
        delivery = send_telemetry(file=file_of(content), **options, **by(actor or self.admin))
        run_pieces()
        delivery.refresh_from_db()
        return delivery

    def finding(self, hour, *, service="fcr", day=DAY):
        return self.unit.days.get(date=day, is_current=True).finding(service, hour)

    def verdicts(self, *hours, **options):
        return [self.finding(hour, **options).verdict for hour in hours]

    @property
    def period(self):
        return Period.objects.filter(provider=self.company).earliest("first_date")

    @property
    def position(self):
        return Position.load(self.period)

    @property
    def account(self):
        return Account.load(self.period, timezone.now())

    def decide(self, *hours, is_provided, day=DAY):
        places = [(self.unit.code, "fcr", TradingHour(day, hour)) for hour in hours]
        said = {"is_provided": is_provided, "reason": "The link was down"}
        decide_hours(period=period_on(self.company.pk, day), hours=places, **said, **by(self.staff.settler))

    def report(self, day=DAY):
        return send_report(period=period_on(self.company.pk, day), **by(self.staff.settler))

    def agreed(self):
        agree_with_report(period=self.period, serial=self.report().serial, **by(self.admin))

    def sent(self, case=None):
        act = issue_act(case=case or self.period, **by(self.staff.settler))
        signing.sign_act(act=act, proof=on_paper(), **by(self.staff.settler))
        return act

    def signed(self, case=None):
        act = self.sent(case)
        signing.submit_act(act=act, proof=on_paper(), **by(self.admin))
        return act
