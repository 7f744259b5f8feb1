"""Makes reports, many at a time. Call these with the lock `INPUTS` shared, and the parties held."""

from collections.abc import Mapping, Sequence
from datetime import datetime
from typing import Any
from uuid import UUID

import numpy as np

from balancing.inputs.groups import load_groups
from balancing.inputs.prices import price_list, prices_in_force
from balancing.parties.models import Market, Party
from balancing.parties.selectors import accountants_of
from balancing.reports import events
from balancing.reports.arithmetic import settle, volumes
from balancing.reports.models import Bill, Report
from balancing.rules.escrow import ReportKind, required_by
from balancing.rules.groups import Member, Source
from balancing.rules.months import month_of, pack
from balancing.rules.statement import Period
from balancing.rules.terms import unscheduled_due_at
from billing.cases.models import Case
from billing.prices.selectors import vat_rate
from core.audit.services import record
from core.deadlines.models import Deadline
from core.deadlines.services import Start, start_each
from core.notices.figures import Figures


def case_kind(*, is_brp: bool, is_correction: bool) -> str:
    return ("imbalance" if is_brp else "balancing_energy") + ("_correction" if is_correction else "")


def draft_reports(
    parties: Sequence[Party],
    kind: ReportKind,
    period: Period,
    *,
    now: datetime,
    serial: int = 0,
    previous: Mapping[UUID, Report] | None = None,
    shares: Mapping[str, int] | None = None,
) -> list[Report]:
    """Unsaved, from the inputs in force, which the caller has found complete. `shares` are by the parties' ids."""
    month, nets_decades = month_of(period.first_date), Market.load().nets_decades
    prices_id, rate, hours = prices_in_force(month), vat_rate(period.last_date), month.hour_span(period)
    drafts = []
    for party, group in load_groups(parties, month).items():
        earlier = previous[party.pk] if previous else None
        lines: list[tuple[Member | Source, Any]] = [*group.imbalances, *group.activations]
        figures = np.array([rows for _of, rows in lines], np.int64).reshape(-1, len(month.hours))
        report = Report(
            party=party,
            code=party.code,
            name=party.provider.name,
            kind_code=kind,
            serial=serial,
            **period._asdict(),
            issued_at=now,
            lines=[[of.code, of.name] for of, _rows in lines],
            figures=pack(figures[:, hours]),
            versions=group.versions(period),
            prices_id=prices_id if party.is_brp else None,
            # A correction takes back a part of the month's sales, so their terms hold for it.
            k_im=earlier.k_im if earlier else price_list(prices_id).k_im,
            vat_rate=earlier.vat_rate if earlier else rate,
            pays_vat=earlier.pays_vat if earlier else bool(party.provider.vat_number),
            previous=earlier,
            share=(shares or {}).get(str(party.pk), 0),
        )
        settled = settle(report)
        report.up, report.down = volumes(settled)
        report.credit_net, report.credit_vat, _gross = settled.balance.credit
        report.debit_net, report.debit_vat, _gross = settled.balance.debit
        report.required = required_by(kind, settled.balance, nets_decades=nets_decades)
        drafts.append(report)
    return drafts


def issue_reports(
    drafts: Sequence[Report],
    *,
    now: datetime,
    act_deadline: Deadline | None = None,
    transfer_deadline: Deadline | None = None,
) -> None:
    """Drafts of one kind and month. The two deadlines are the officers', for reports that lead to an act."""
    if not drafts:
        return
    kind = drafts[0].kind
    if kind is not ReportKind.PRELIMINARY:
        _put_on_bills(drafts, act_deadline, transfer_deadline)
    _start_terms(drafts, now)
    Report.objects.bulk_create(drafts)
    readers = accountants_of([each.party for each in drafts])
    for report in drafts:
        record(
            events.ISSUED[kind],
            subject=report,
            actor=None,
            now=now,
            notify=readers[report.party],
            due_at=report.deadline.due_at if report.deadline else None,
            figures=Figures(
                {
                    "gross": report.totals.gross,
                    "required": report.required,
                    "replaces": kind is ReportKind.MONTHLY or bool(report.serial and not report.previous),
                },
                {},
            ),
        )


def _put_on_bills(drafts: Sequence[Report], act_deadline: Deadline | None, transfer: Deadline | None) -> None:
    first = drafts[0]
    key = {"first_date": first.month.first_date, "serial": first.serial if first.previous else 0}
    bills = {
        each.party_id: each for each in Bill.objects.filter(party__in=[each.party for each in drafts], **key)
    }
    for report in drafts:
        report.bill = bills.setdefault(report.party_id, Bill(party=report.party, **key))
        if report.kind.has_act:
            report.bill.case, report.bill.transfer_deadline = _case_of(report, act_deadline), transfer
    Case.objects.bulk_create(bill.case for bill in bills.values() if bill.case)
    Bill.objects.bulk_create(
        bills.values(),
        update_conflicts=True,
        unique_fields=["id"],
        update_fields=["case", "transfer_deadline"],
    )


def _case_of(report: Report, act_deadline: Deadline | None) -> Case:
    return Case(
        kind_code=case_kind(is_brp=report.is_brp, is_correction=bool(report.serial)),
        provider=report.party.provider,
        first_date=report.first_date,
        # A correction has its own payer, VAT and terms, and so a case of its own.
        edition_code=str(report.serial or ""),
        operator_pays=report.totals.gross >= 0,
        is_void=not (report.up or report.down or report.credit_net or report.debit_net),
        act_deadline=act_deadline,
    )


def _start_terms(drafts: Sequence[Report], now: datetime) -> None:
    kind = drafts[0].kind
    asking = [each for each in drafts if each.required or kind is ReportKind.PRELIMINARY]
    starts = [
        Start(each.party, each.party.provider_id, each.get_absolute_url(), str(each)) for each in asking
    ]
    if kind is ReportKind.UNSCHEDULED:
        started = start_each(events.FUND_AT_ONCE, starts, due_at=unscheduled_due_at(now), now=now)
    else:
        started = start_each(
            events.REMARK if kind is ReportKind.PRELIMINARY else events.FUND, starts, now=now
        )
    for report, deadline in zip(asking, started, strict=True):
        report.deadline = deadline
