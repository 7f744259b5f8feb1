"""Records of what was registered with the tax service: tax invoices (8.3) and their adjustments."""

from datetime import date, datetime

from django.db import transaction
from django.utils.translation import gettext as _

from billing.acts.models import Act, TaxInvoice
from billing.acts.steps import begin_step
from billing.invoices.entering import billable, enter, given_number, given_reason
from billing.payments import events
from billing.rules.flow import Step
from core.accounts.models import User
from core.audit.services import record
from core.deadlines import services as deadlines
from core.rules.amounts import uah_text
from core.rules.field_checks import invalid, require_between
from core.rules.refusals import OutOfOrder


def tax_invoice_of(act: Act) -> TaxInvoice:
    if act.tax_invoice is None:
        raise OutOfOrder("nothing_to_replace", _("This act has no tax invoice to replace."), clause="8.3")
    return act.tax_invoice


@transaction.atomic
def register_tax_invoice(*, act: Act, number: str, registered_date: date, actor: User, now: datetime) -> None:
    begin_step(act, Step.REGISTER_TAX_INVOICE, actor)
    if act.tax_invoice:
        raise OutOfOrder("already_registered", _("This act already has its tax invoice."), clause="8.3")
    if not act.case.needs_tax_invoice:
        raise OutOfOrder("no_vat", _("The provider charges no VAT on this act, so it needs no tax invoice."))
    billable(act, now)
    entry = _draft_tax_invoice(act, number, registered_date, actor, now)
    enter(entry, events.TAX_INVOICE_REGISTERED, earlier=None)


@transaction.atomic
def replace_tax_invoice(
    *, act: Act, number: str, registered_date: date, reason: str, actor: User, now: datetime
) -> None:
    begin_step(act, Step.REPLACE_TAX_INVOICE, actor)
    earlier, entry = tax_invoice_of(act), _draft_tax_invoice(act, number, registered_date, actor, now)
    entry.serial, entry.reason = earlier.serial + 1, given_reason(reason)
    if (entry.number, entry.registered_date) == (earlier.number, earlier.registered_date):
        raise invalid(
            "number", _("The tax invoice on record has the same number and date."), code="unchanged"
        )
    enter(entry, events.TAX_INVOICE_REPLACED, earlier=earlier)


def _draft_tax_invoice(
    act: Act, number: str, registered_date: date, actor: User, now: datetime
) -> TaxInvoice:
    number = given_number(number)
    require_between(registered_date, field="registered_date", first=act.case.last_date, now=now)
    return TaxInvoice(
        act=act, number=number, registered_date=registered_date, created_by=actor, created_at=now
    )


def vat_to_adjust(act: Act) -> int:
    if not act.vat_to_adjust:
        raise OutOfOrder("nothing_to_adjust", _("This act lowers no registered tax invoice."))
    return act.vat_to_adjust


@transaction.atomic
def record_vat_adjustment(
    *, act: Act, number: str, registered_date: date, actor: User, now: datetime
) -> None:
    """A later record replaces a mistaken one."""
    begin_step(act, Step.ADJUST_VAT, actor)
    details, number = {"vat": uah_text(vat_to_adjust(act))}, given_number(number)
    require_between(registered_date, field="registered_date", first=act.issued.date, now=now)
    serial = act.vat_adjustments.count() + 1
    act.vat_adjustments.create(
        serial=serial, number=number, registered_date=registered_date, created_by=actor, created_at=now
    )
    deadlines.meet_all(act, events.ADJUST_VAT, now=now)
    officers = act.case.side(is_operator=True)
    record(
        events.VAT_ADJUSTED,
        subject=act,
        actor=actor,
        now=now,
        reason=f"№ {number}",
        details=details,
        notify=officers,
    )
