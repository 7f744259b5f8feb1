"""An order's files for the bank. They are given out only while sending one would pay nothing twice."""

from datetime import datetime

from django.http import FileResponse, Http404
from django.utils.translation import gettext as _

from billing.cases.models import Case
from billing.orders.debts import owed_to_company
from billing.orders.progress import OrderState, Progress
from billing.payments.account import Account, with_accounts
from billing.rules.bank.orders import to_pain, to_sheet
from core.files.views import download
from core.rules import formats
from core.rules.refusals import OutOfOrder
from core.tables.writers import to_csv, to_xlsx

FORMATS = ("xml", "xlsx", "csv")


def why_not_to_send(progress: Progress, now: datetime) -> OutOfOrder | None:
    if any(each.state != OrderState.WAITING for each in progress.lines):
        message = _("The order is cancelled, or paid in whole or in part. Sending it again would pay twice.")
        return OutOfOrder("order_closed", message)
    cases = with_accounts(Case.objects.filter(order_lines__order=progress.order))
    owed = {case.pk: owed_to_company(Account.of(case, now)) for case in cases}
    for line, _state in progress.lines:
        if line.amount > owed[line.case_id]:
            message = _(
                "Only %(sum)s UAH is now payable for %(case)s. Stop the order at the bank, cancel it here and make another."
            )
            return OutOfOrder(
                "debt_changed", message % {"sum": formats.uah(owed[line.case_id]), "case": line.case}
            )
    return None


def download_order(progress: Progress, format: str, now: datetime) -> FileResponse:
    if format not in FORMATS:
        raise Http404
    if refusal := why_not_to_send(progress, now):
        raise refusal
    order = progress.order.for_bank
    sheet = to_sheet(order)
    writers = {
        "xml": lambda: to_pain(order),
        "xlsx": lambda: to_xlsx(sheet),
        "csv": lambda: to_csv(sheet.headings, sheet.rows),
    }
    return download(writers[format](), f"{order.id}.{format}")
