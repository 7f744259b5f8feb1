"""A small market's March 2027, which has 743 hours, step by step through the services.

A surplus is paid 3,800 UAH per MWh, and a shortage costs 5,250. Each hour:
- Alpha, a supplier, consumes 10 MWh and has bought 9: it is 1 short.
- Beta makes 8, has sold 5, and was asked for 2 more by the operator: it has 1 over.
- Gamma, Beta's BSP, is paid 6,000 for each of those 2.
"""

from datetime import date
from itertools import count

from django.core.files.base import ContentFile
from django.utils import timezone
from stdnum import iban
from stdnum.eu import eic

from balancing.bank.services import book_statements
from balancing.corrections.services import open_correction
from balancing.daily.services import save_settings
from balancing.escrow.models import Movement
from balancing.escrow.positions import load_escrows
from balancing.guarantees.services import add_instrument
from balancing.orders.services import make_order
from balancing.parties.models import Market as Settings
from balancing.parties.models import Party
from balancing.register.lists import LISTS
from balancing.register.services import enter_rows
from balancing.uploads.services import send_inputs
from billing.acts.issuing import issue_act
from billing.payments.account import Account
from billing.signing import services as signing
from core.accounts.roles import Role
from core.deadlines.models import Deadline
from core.deadlines.sweep import sweep
from core.jobs.models import Piece
from core.jobs.pieces import run_pieces
from core.notices.models import Mail, Notice
from core.notices.outbox import body_of
from core.rules.trading_time import DAY, kyiv_date, trading_hours
from core.systems.models import Switch
from tests.bank.files import Row, camt
from tests.billing.market_kind import on_paper
from tests.support.cast import kyiv, make_provider, make_user

MARCH, LONG_BEFORE = date(2027, 3, 1), date(2026, 1, 1)
DECADE_DEBT, MONTH_DEBT, MONTH_CREDIT = 1_512_000_00, 4_680_900_00, 3_388_080_00
"""With VAT: 240 and 743 hours at 5,250, and 743 at 3,800."""
_references = count(1)


def x_code(name):
    bodies = (f"62X{name.upper():-<11}{last}" for last in "01")
    return next(body + check for body in bodies if (check := eic.calc_check_digit(body)) != "-")


def account_number(serial):
    account = f"3223130000026{serial:012d}"
    return f"UA{iban.calc_check_digits(f'UA00{account}')}{account}"


SPECIAL = account_number(999)
ALPHA, BETA, GAMMA = map(x_code, ("alpha", "beta", "gamma"))


def by(user):
    return {"actor": user, "now": timezone.now()}


def day(number):
    """Of March, and of the months around it beyond 1 to 31."""
    return MARCH + (number - 1) * DAY


def table(header, first, last, *sources):
    """Each source is its code and its figures for every hour, or a function of the hour that gives them."""
    rows = (
        f"{code},{hour.date},{hour.hour},{figures(hour) if callable(figures) else figures}"
        for code, figures in sources
        for hour in trading_hours(day(first), day(last))
    )
    return "\n".join([header, *rows])


def metering(first, last, alpha="0,10", beta="8,0"):
    sources = [(code, figures) for code, figures in (("ZA", alpha), ("ZB", beta)) if figures]
    return table("point,date,hour,output_mwh,consumption_mwh", first, last, *sources)


def work():
    run_pieces()
    assert not Piece.objects.exclude(retry_at=None).exists(), "a piece failed: see the log"


def terms(subject=None):
    rows = Deadline.objects.filter(state="running").order_by("-due_at")
    rows = rows.exclude(term_code__in=["balancing.new_day", "balancing.check", "balancing.certify"])
    rows = rows.filter(subject_id=subject.pk) if subject else rows
    return {each.term_code.removeprefix("balancing."): each.due_at for each in rows}


def mail_to(address, **which):
    return body_of(Mail.objects.get(to=address, **which))


def told(user):
    return [
        each.removeprefix("balancing.")
        for each in Notice.objects.filter(user=user).values_list("event", flat=True)
    ]


class Market:
    def __init__(self, **settings):
        Switch.objects.update_or_create(system="balancing", defaults={"is_on": True})
        self.settler, self.administrator = make_user(Role.SETTLEMENT_OFFICER), make_user(Role.ADMINISTRATOR)
        self.set(**settings)
        self.alpha, self.beta = self.join("Alpha", 1, is_supplier=True), self.join("Beta", 2)
        self.gamma = self.join("Gamma", 3, role="bsp")
        since = {"first_date": LONG_BEFORE}
        self.enter(
            "members",
            {"party": ALPHA, "member": ALPHA, "name": "Alpha's consumers", **since},
            {"party": BETA, "member": BETA, "name": "Beta's plant", "installed_mw": 10**7, **since},
        )
        self.enter(
            "points", {"point": "ZA", "member": ALPHA, **since}, {"point": "ZB", "member": BETA, **since}
        )
        self.enter("units", {"party": GAMMA, "unit": "G1", "member": BETA, **since})
        self.send_prices(1, 31)

    def set(self, **settings):
        return save_settings(first_date=MARCH, special_iban=SPECIAL, **settings, **by(self.administrator))

    def join(self, name, serial, role="brp", **facts):
        company = make_provider(name)
        company.roles, company.eic, company.iban = [role], x_code(name), account_number(100 + serial)
        company.save()
        row = {
            "party": company.eic,
            "role": role,
            "first_date": LONG_BEFORE,
            "escrow_iban": account_number(serial),
        }
        self.enter("parties", row | facts)
        party = Party.objects.select_related("provider").get(provider=company)
        party.admin = company.admin
        return party

    def enter(self, code, *rows):
        enter_rows(listed=LISTS[code], rows=rows, **by(self.settler))
        work()

    def send(self, kind, content, name="inputs.csv", **options):
        file = ContentFile(content if isinstance(content, bytes) else content.encode(), name=name)
        upload = send_inputs(kind=kind, file=file, **options, **by(self.settler))
        work()
        upload.refresh_from_db()
        return upload

    def send_prices(self, first, last, prices="5000,4000"):
        rows = (f"{hour.date},{hour.hour},{prices}" for hour in trading_hours(day(first), day(last)))
        return self.send("prices", "\n".join(["date,hour,imbalance_price,dam_price", *rows]))

    def send_trade(self, first, last, up="2,6000,0,0"):
        header = "member,date,hour,sold_mwh,sold_bilateral_mwh"
        self.send("contracts", table(header, first, last, (ALPHA, "-9,-4"), (BETA, "5,3")))
        self.send_energy(first, last, up)

    def send_energy(self, first, last, up):
        rows = table("unit,date,hour,up_mwh,up_price,down_mwh,down_price", first, last, ("G1", up))
        return self.send("energy", rows, first_date=day(first), last_date=day(last))

    def send_days(self, first, last, is_certified=False, **figures):
        self.send_trade(first, last)
        return self.send("metering", metering(first, last, **figures), is_certified=is_certified)

    def go(self, clock, instant):
        clock.move_to(kyiv(instant) if isinstance(instant, str) else instant)
        sweep(now=timezone.now())
        work()
        assert not Deadline.objects.exclude(retry_at=None).exists(), "a timer failed: see the log"

    def report(self, party, kind="monthly"):
        return party.reports.filter(kind_code=kind).order_by("first_date", "serial").last()

    def escrow(self, party, day=None):
        return load_escrows([party.pk], now=timezone.now(), day=day)[party.pk]

    def sums(self, party, day=None):
        escrow = self.escrow(party, day)
        return {
            name: amount
            for name in ("current", "held", "overdue", "free")
            if (amount := getattr(escrow, name))
        }

    def status(self, party):
        episode = party.episodes.filter(ended_at=None).first()
        return episode and episode.status

    def row(self, amount, purpose="Поповнення", on=None, **facts):
        return Row(
            amount, purpose, day=on or kyiv_date(timezone.now()), reference=f"B{next(_references)}", **facts
        )

    def statement(self, account, *rows, opening=None):
        booked = sum(Movement.objects.filter(own_account=account).values_list("amount", flat=True))
        return ContentFile(
            camt(*rows, account=account, opening=booked if opening is None else opening), name="bank.xml"
        )

    def book(self, account=None, *rows, through=None):
        files = [self.statement(account, *rows)] if rows else []
        return book_statements(files=files, through_date=through, **by(self.settler))

    def deposit(self, party, amount, on=None, **options):
        return self.book(party.escrow_iban, self.row(amount, on=on, iban=party.provider.iban), **options)

    def confirm(self):
        """All statements up to yesterday are in."""
        self.book(through=kyiv_date(timezone.now()) - DAY)

    def order(self):
        return list(make_order(**by(self.settler)).transfers.all())

    def entry_of(self, transfer, account, amount=None, **facts):
        is_payer = transfer.payer["account"] == account
        other = transfer.payee if is_payer else transfer.payer
        signed = (amount or transfer.amount) * (-1 if is_payer else 1)
        return self.row(
            signed, **{"purpose": transfer.wording, "iban": other["account"] or account_number(500), **facts}
        )

    def execute(self, transfer, *accounts, **options):
        """Its entry in the statement of each of these accounts, by default all that we keep."""
        ours = (transfer.party.escrow_iban, SPECIAL)
        for account in accounts or [
            each["account"] for each in (transfer.payer, transfer.payee) if each["account"] in ours
        ]:
            self.book(account, self.entry_of(transfer, account, **options))
        transfer.refresh_from_db()

    def send_act(self, report):
        act = issue_act(case=report.bill.case, **by(self.settler))
        signing.sign_act(act=act, proof=on_paper(), **by(self.settler))
        return act

    def sign(self, party, act):
        signing.submit_act(act=act, proof=on_paper(), **by(party.admin))

    def account(self, report):
        return Account.load(report.bill.case, timezone.now())

    def guarantee(self, party, amount, last_date=date(2027, 12, 31), number="1"):
        facts = {
            "form": "bank",
            "issuer": "A Bank",
            "number": number,
            "first_date": LONG_BEFORE,
            "last_date": last_date,
        }
        return add_instrument(party=party, amount=amount, **facts, **by(self.settler))

    def correct(self, ground="court", role="brp"):
        correction = open_correction(
            first_date=MARCH, role=role, ground=ground, reason="Case 1", **by(self.settler)
        )
        work()
        correction.refresh_from_db()
        return correction

    @property
    def settings(self):
        return Settings.load()
