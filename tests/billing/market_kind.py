"""A second kind of act, shaped like the Market Rules': monthly, sent by the operator, and signed by silence."""

from datetime import date
from decimal import Decimal

import pytest
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from billing.acts.issuing import issue_act
from billing.cases.kinds import Figures, Kind, Papers, Terms, Wording
from billing.cases.models import Case
from billing.payments.account import Account
from billing.payments.services import record_payment
from billing.rules.flow import Flow, State, operator_first_steps
from billing.signatures.services import Proof
from billing.signing import services as signing
from core.accounts.roles import Permission
from core.deadlines.term import Term
from core.rules.terms import Span
from core.rules.totals import Totals
from core.rules.trading_time import DAY, kyiv_date, month_later
from core.tables import Sheet, to_xlsx
from tests.support.declarations import Declarations

TWO_DAYS = Span(2, True, "5.9")
with Declarations() as DECLARED:
    TERMS = Terms(
        act=Term("trial.act", _("Send the penalty act"), Permission.SETTLE, TWO_DAYS),
        new_act=Term("trial.new_act", _("Send a new or correcting act"), Permission.SETTLE),
        review=Term("trial.review", _("Sign or dispute the act"), Permission.ACCOUNT, TWO_DAYS, lapses=True),
        payment=Term("trial.payment", _("Pay the penalty"), Permission.ACCOUNT, TWO_DAYS),
    )
TERMS.review.on_due(signing.sign_by_silence)


class MarketKind(Kind):
    code = "trial"
    title = "Imbalance"
    route = "settlement-pay"
    flow = Flow(State.DRAWN_UP, operator_first_steps("5.9"))
    terms = TERMS
    wording = Wording(service="Електрична енергія для врегулювання небалансів", short="небаланси")

    def __init__(self):
        self.nets = {}

    def last_date(self, first_date):
        return month_later(first_date) - DAY

    def mark(self, case):
        return "НБ"

    def figures(self, case, *, now):
        net, percent = self.nets[case.pk], Decimal(20 if case.charges_vat else 0)
        return Figures(
            lines=[{"unit": "G1", "name": "Group", "delivered": 10**6, "amount": net}],
            totals=Totals.of(net, percent / 100),
            vat_percent=percent,
            inputs_digest=str(net),
            outcome_digest=str(net),
        )

    def papers(self, issued, figures):
        return Papers("billing/pdf/act.html", {}, {"kind": self.code}, to_xlsx(Sheet("Hours", ["Hour"], [])))

    def is_outdated(self, act):
        return str(self.nets[act.case_id]) != act.issued.inputs_digest


@pytest.fixture
def market_kind(monkeypatch):
    monkeypatch.setitem(Kind.known, MarketKind.code, MarketKind())
    with DECLARED.known():
        yield


def on_paper():
    return Proof(signer_name="The Signer", signer_position="Head", signed_date=kyiv_date(timezone.now()))


class Month:
    """December 2026, for which the company pays the operator unless told otherwise."""

    def __init__(self, company, settler, first_date=date(2026, 12, 1), *, operator_pays=False):
        self.company, self.settler = company, settler
        self.case = Case.objects.create(
            kind_code=MarketKind.code, provider=company, first_date=first_date, operator_pays=operator_pays
        )

    @property
    def officer(self):
        return {"actor": self.settler, "now": timezone.now()}

    @property
    def accountant(self):
        return {"actor": self.company.admin, "now": timezone.now()}

    @property
    def account(self):
        return Account.load(self.case, timezone.now())

    def issue(self, net):
        self.case.kind.nets[self.case.pk] = net
        return issue_act(case=self.case, **self.officer)

    def send(self, net):
        act = self.issue(net)
        signing.sign_act(act=act, proof=on_paper(), **self.officer)
        return act

    def sign(self, net):
        act = self.send(net)
        signing.submit_act(act=act, proof=on_paper(), **self.accountant)
        return act

    def pay(self, amount, reference="1", **options):
        today = kyiv_date(timezone.now())
        return record_payment(
            case=self.case, amount=amount, paid_date=today, reference=reference, **options, **self.officer
        )
