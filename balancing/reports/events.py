from collections.abc import Mapping
from typing import Any

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from balancing.rules import terms
from balancing.rules.escrow import ReportKind
from core.accounts.roles import Permission
from core.audit.event import Event
from core.deadlines.term import Term
from core.rules import formats

# They lapse, since money sent on the last day is in no statement yet. The check then tells who is late.
FUND = Term("balancing.fund", _("Fund the escrow account"), Permission.ACCOUNT, terms.FUNDING, lapses=True)
FUND_AT_ONCE = Term("balancing.fund_unscheduled", FUND.title, Permission.ACCOUNT, lapses=True)
TOP_UP = Term(
    "balancing.top_up",
    _("Make good what the bank took from escrow"),
    Permission.ACCOUNT,
    terms.FUNDING,
    lapses=True,
)
REMARK = Term(
    "balancing.remarks",
    _("Send any remarks on the preliminary report"),
    Permission.ACCOUNT,
    terms.REMARKS,
    lapses=True,
)


def _in_words(figures: Mapping[str, Any]) -> str:
    sums = {"sum": formats.uah(abs(figures["gross"])), "required": formats.uah(figures["required"])}
    if figures["gross"] < 0:
        balance = gettext("Its balance is %(sum)s UAH with VAT, in the operator's favour.") % sums
    else:
        balance = gettext("Its balance is %(sum)s UAH with VAT, in your favour.") % sums
    if not figures["required"]:
        return balance
    required = gettext("It requires %(required)s UAH on your escrow account.") % sums
    earlier = gettext("A part that an earlier report required may be due sooner: see your escrow's page.")
    return " ".join([balance, required, *([earlier] if figures["replaces"] else [])])


_FUNDING = _("The time to fund it")
ISSUED = {
    kind: Event(f"balancing.{kind}_report", label, term=term, outcome=_in_words)
    for kind, label, term in (
        (ReportKind.UNSCHEDULED, _("Unscheduled report issued"), _FUNDING),
        (ReportKind.DECADE, _("Decade report issued"), _FUNDING),
        (ReportKind.MONTHLY, _("Monthly report issued"), _FUNDING),
        (ReportKind.PRELIMINARY, _("Preliminary correction report issued"), _("The time for remarks")),
        (ReportKind.CORRECTION, _("Correction report issued"), _FUNDING),
    )
}
