"""Every document and payment of a period, a row each, for an accounting system to import."""

from collections.abc import Iterator
from datetime import date, datetime
from datetime import date as Date  # noqa: N812 - a field below is called `date`
from typing import Any, NamedTuple
from uuid import UUID

from django.db.models import Q

from billing.acts.models import Act, Invoice, TaxInvoice, VatAdjustment
from billing.cases.models import Case
from billing.ledger.models import Book, Document, Posting
from billing.payments.models import Payment
from billing.rules.flow import BINDING
from core.rules.trading_time import kyiv_date
from providers.register.models import Provider

FORMAT = "rezerv-journal/1"
TYPES = ("act", "correction", "invoice", "tax_invoice", "vat_adjustment", "unallocated", "payment", "refund", "reversal")  # fmt: skip


class Record(NamedTuple):
    """Its fields are the format's columns. Add new ones at the end."""

    format: str
    id: UUID
    type: str
    date: Date
    number: str
    company_edrpou: str = ""
    company_name: str = ""
    company_vat_number: str = ""
    contract: str = ""
    kind: str = ""
    period_start: Date | None = None
    period_end: Date | None = None
    payer: str = ""
    act_number: str = ""
    net: int | None = None
    vat: int | None = None
    gross: int | None = None
    through: str = ""
    balance_change: int = 0
    """Positive in the operator's favour."""
    replaces: UUID | None = None
    recorded_on: Date | None = None
    counter_net: int | None = None
    counter_vat: int | None = None
    """Of the payer's own sale, which `net` and `vat` are less."""


def journal(*, company_id: UUID | None, since: date, until: date) -> list[Record]:
    """Without a `company_id`, of all companies, and with the money that is nobody's yet."""
    cases = Q(case__provider=company_id) if company_id else Q()
    acts = Q(act__case__provider=company_id) if company_id else Q()
    period = since, until
    records = [
        *_acts(cases, period),
        *_invoices(acts, period),
        *_payments(cases, period),
        *_unallocated(Q(company=company_id) if company_id else Q(), period),
    ]
    return sorted(records, key=lambda each: (each.date, TYPES.index(each.type), each.number, each.id))


def _record(id: UUID, type: str, day: date, number: str, at: datetime | None, **facts: Any) -> Record:
    return Record(FORMAT, id, str(type), day, number, recorded_on=at and kyiv_date(at), **facts)


def _of_company(company: Provider | None) -> dict[str, Any]:
    names = ("edrpou", "name", "vat_number")
    return {f"company_{name}": getattr(company, name) for name in names} if company else {}


def _of_case(case: Case) -> dict[str, Any]:
    return _of_company(case.provider) | {
        "kind": case.kind_code,
        "period_start": case.first_date,
        "period_end": case.last_date,
        "payer": "operator" if case.operator_pays else "company",
    }


def _of_act(act: Act) -> dict[str, Any]:
    contract = act.issued.parties["provider"].get("contract_number", "")
    return _of_case(act.case) | {"contract": contract, "act_number": act.issued.number}


def _acts(own: Q, period: tuple[date, date]) -> Iterator[Record]:
    rows = Act.objects.filter(own, state__in=BINDING, issued__date__range=period)
    for act in rows.select_related("case__provider", "issued__corrects"):
        issued, change = act.issued, act.issued.difference
        document = Document.CORRECTION if issued.corrects else Document.ACT
        facts = _of_act(act) | change._asdict() | {"balance_change": -act.case.outward * change.gross}
        if counter := act.case.kind.counter_sale(issued):
            facts |= {"counter_net": counter.net, "counter_vat": counter.vat}
        record = _record(act.pk, document, issued.date, issued.number, None, **facts)
        yield record._replace(recorded_on=act.disputed_date or act.signed_date)


def _invoices(own: Q, period: tuple[date, date]) -> Iterator[Record]:
    """Of a tax invoice, the platform knows only the number and the date."""
    kinds: list[tuple[str, Any, str, str]] = [
        ("invoice", Invoice, "date", "invoices"),
        ("tax_invoice", TaxInvoice, "registered_date", "tax_invoices"),
        ("vat_adjustment", VatAdjustment, "registered_date", "vat_adjustments"),
    ]
    for type, model, dated, siblings in kinds:
        rows = model.objects.filter(own, act__state__in=BINDING, **{f"{dated}__range": period})
        for row in rows.select_related("act__case__provider", "act__issued").prefetch_related(
            f"act__{siblings}"
        ):
            earlier = (each.pk for each in getattr(row.act, siblings).all() if each.serial == row.serial - 1)
            facts = _of_act(row.act) | {"replaces": next(earlier, None)}
            if model is Invoice:
                facts |= row.totals._asdict()
            elif model is VatAdjustment:
                facts["vat"] = -row.act.vat_to_adjust
            yield _record(row.pk, type, getattr(row, dated), row.number, row.created_at, **facts)


def _payments(own: Q, period: tuple[date, date]) -> Iterator[Record]:
    """A reversal counts on the day of what it reverses, as in the ledger."""
    within = Q(reverses=None, paid_date__range=period) | Q(reverses__paid_date__range=period)
    rows = Payment.objects.filter(own, within).select_related("case__provider", "reverses", "out_of")
    for row in rows.prefetch_related("case__acts__issued"):
        first = row.reverses or row
        signed = [act for act in row.case.acts.all() if act.binds]
        # Money that was already known as the company's changed the balance when it moved.
        is_counted = row.out_of is not None and row.out_of.company_id is not None
        facts = _of_act(signed[0]) | {
            "gross": row.amount,
            "through": row.through,
            "replaces": row.reverses_id,
        }
        facts["balance_change"] = 0 if is_counted else row.case.outward * row.amount
        yield _record(row.pk, row.purpose, first.paid_date, first.reference, row.created_at, **facts)


def _unallocated(own: Q, period: tuple[date, date]) -> Iterator[Record]:
    entries = Posting.objects.filter(own, document=Document.UNALLOCATED, date__range=period)
    through = dict(entries.exclude(book=Book.UNALLOCATED).values_list("source_id", "book"))
    for leg in entries.filter(book=Book.UNALLOCATED).select_related("company"):
        facts = _of_company(leg.company) | {
            "payer": "operator" if leg.amount > 0 else "company",
            "gross": abs(leg.amount),
            "through": through[leg.source_id],
            "balance_change": leg.amount if leg.company else 0,
        }
        yield _record(leg.source_id, leg.document, leg.date, leg.reference, leg.created_at, **facts)
