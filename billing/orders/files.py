"""An order's files for the bank. They are given out only while sending one would pay no more than is owed, to the right account."""

from datetime import datetime

from django.http import FileResponse, Http404
from django.utils.translation import gettext as _

from billing.cases.models import Case
from billing.orders.debts import Payable
from billing.orders.models import OrderLine
from billing.orders.progress import UNCONFIRMED, OrderState, Progress, lines_by_case
from billing.payments.account import Account, with_accounts
from billing.rules.bank.orders import Order, to_pain, to_sheet
from core.files.views import download
from core.rules import formats
from core.rules.refusals import OutOfOrder
from core.tables.writers import to_csv, to_xlsx

FORMATS = ("xml", "xlsx", "csv")


def why_not_to_send(progress: Progress, now: datetime) -> OutOfOrder | None:
    if any(each.state != OrderState.WAITING for each in progress.lines):
        message = _("The order is cancelled, or paid in whole or in part. Sending it again would pay twice.")
        return OutOfOrder("order_closed", message)
    cases = {case.pk: case for case in with_accounts(Case.objects.filter(order_lines__order=progress.order))}
    tracked = lines_by_case(cases)
    for line, _state in progress.lines:
        unconfirmed = [each for each in tracked[line.case_id] if each.state in UNCONFIRMED]
        debt = Payable(Account.of(cases[line.case_id], now), unconfirmed, paid_ahead=0)
        if refusal := _what_has_changed(line, debt):
            return refusal
    return None


def _what_has_changed(line: OrderLine, debt: Payable) -> OutOfOrder | None:
    facts = {"sum": formats.uah(debt.owed), "case": line.case}
    if line.amount > debt.owed:
        message = _(
            "Only %(sum)s UAH is now payable for %(case)s. Stop the order at the bank, cancel it here and make another."
        )
        return OutOfOrder("debt_changed", message % facts)
    if debt.ordered > debt.owed:
        message = _(
            "Orders %(numbers)s together exceed the %(sum)s UAH now payable for %(case)s. Stop one at the bank and cancel it here."
        )
        waiting = (each.line.order.number for each in debt.unconfirmed if each.state == OrderState.WAITING)
        return OutOfOrder("debt_changed", message % (facts | {"numbers": ", ".join(waiting)}))
    if line.payee_iban != debt.iban:
        message = _(
            "The account for %(case)s is now %(iban)s. Stop the order at the bank, cancel it here and make another."
        )
        return OutOfOrder("account_changed", message % {"case": line.case, "iban": debt.iban})
    return None


def download_order(progress: Progress, format: str, now: datetime) -> FileResponse:
    if format in FORMATS and (refusal := why_not_to_send(progress, now)):
        raise refusal
    return order_file(progress.order.for_bank, format)


def order_file(order: Order, format: str) -> FileResponse:
    if format not in FORMATS:
        raise Http404
    sheet = to_sheet(order)
    writers = {
        "xml": lambda: to_pain(order),
        "xlsx": lambda: to_xlsx(sheet),
        "csv": lambda: to_csv(sheet.headings, sheet.rows),
    }
    return download(writers[format](), f"{order.id}.{format}")
