"""What a transfer says to the bank."""

from fractions import Fraction

from balancing.escrow.models import Transfer
from balancing.parties.models import Market, Party
from balancing.reports.models import Bill
from balancing.reports.selectors import WITH_ACTS, report_heads
from billing.acts.models import Act
from billing.rules.bank.orders import purpose_of
from billing.rules.flow import BINDING, State
from core.installation.models import OperatorProfile
from core.rules.amounts import round_half_up

SENT_OR_BINDING = (State.SENT, *BINDING)


def account_of_operator(market: Market) -> dict[str, str]:
    operator = OperatorProfile.load()
    return {"name": operator.name, "edrpou": operator.edrpou, "account": market.special_iban}


def account_of(party: Party, iban: str) -> dict[str, str]:
    return {"name": party.provider.name, "edrpou": party.provider.edrpou, "account": iban}


def wording_of(number: str, purpose: str, party: Party, bill: Bill | None, amount: int) -> str:
    what = "небаланси" if party.is_brp else "балансуючу енергію"
    if bill is None:
        return f"Повернення вільних коштів з рахунку ескроу, без ПДВ. {number}"
    if purpose == Transfer.Purpose.GUARANTEE:
        return f"Оплата за гарантією боргу {party.provider.edrpou} за {what}, {bill}. {number}"
    act = Act.objects.filter(case=bill.case_id, state__in=SENT_OR_BINDING).select_related("issued").last()
    assert act
    totals = report_heads().get(bill=bill, kind_code__in=WITH_ACTS).totals
    is_return = (purpose == Transfer.Purpose.CREDIT) == (totals.gross < 0) or not totals.gross
    vat = (
        0
        if is_return
        else max(round_half_up(Fraction(min(amount, abs(totals.gross)) * totals.vat, totals.gross)), 0)
    )
    what = f"Повернення переплати за {what}" if is_return else f"Оплата за {what}"
    return purpose_of(number, what=what, acts=[act.issued.number], vat=vat)
