from collections.abc import Callable, Sequence
from typing import Any
from uuid import UUID

from django.core.paginator import Page
from django.http import FileResponse, Http404, HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.utils.translation import gettext as _

from billing.acts.parties import side_of
from billing.cases.selectors import cases_for
from billing.desk import forms, selectors, services, signing
from billing.desk.outcome import MOST_AT_ONCE, Outcome
from billing.desk.selectors import Row, Sums
from billing.payments.account import Account, Stage
from billing.signatures.services import Proof
from core.accounts.roles import Permission
from core.rules.trading_time import kyiv_date
from core.web.access import Request, page
from core.web.form_page import form_page
from core.web.paging import paginate

READ = ("GET", "HEAD")


@page(Permission.SEE_CASES, methods=READ)
def desk_page(request: Request) -> HttpResponse:
    filters, now = forms.DeskFilter(request.user, request.GET), timezone.now()
    if not filters.is_valid():
        return render(request, "billing/desk/desk.html", {"filters": filters})
    chosen = filters.chosen()
    stage = chosen.pop("stage")
    cases = selectors.chosen_cases(**chosen)
    unfinished = selectors.unfinished(cases, now)
    stages = selectors.by_stage(unfinished)
    shown: Page[Any]
    if stage == Stage.PAID:
        shown = paginate(request, selectors.finished(cases), size=MOST_AT_ONCE)
        rows = [Row(Account.of(case, now)) for case in shown]
    else:
        shown = paginate(request, stages.get(stage, []) if stage else unfinished, size=MOST_AT_ONCE)
        rows = list(shown)
    context = {
        "filters": filters,
        "stage": stage,
        "total": Sums.of(unfinished),
        "stages": [(own[0].account, Sums.of(own)) for own in stages.values()],
        "page": shown,
        "rows": rows,
        "can_sign": bool(selectors.acts_to_sign(rows, request.user)),
        "can_check": request.user.can(Permission.SETTLE) and bool(selectors.signatures_to_check(rows)),
        "can_pay": request.user.can(Permission.SETTLE) and any(row.to_record for row in rows),
    }
    return render(request, "billing/desk/desk.html", context)


def _ids(request: Request, name: str) -> list[UUID]:
    try:
        return [UUID(each) for each in request.GET.getlist(name)]
    except ValueError:
        raise Http404 from None


def _chosen_rows(request: Request) -> list[Row]:
    """The cases that the address names, or else all."""
    cases, named = cases_for(request.user), _ids(request, "case")
    return selectors.unfinished(cases.filter(pk__in=named) if named else cases, timezone.now())


def _batch_page(
    request: Request,
    form_class: type[forms.BatchForm],
    service: Callable[[dict[str, Any]], Outcome],
    listed: Sequence[Any],
    *,
    title: str,
    context: dict[str, Any] | None = None,
    **options: Any,
) -> HttpResponse:
    def act(data: dict[str, Any]) -> HttpResponse:
        return render(request, "billing/desk/outcome.html", {"title": title, "outcome": service(data)})

    context = {"left_out": len(listed[MOST_AT_ONCE:]), **(context or {})}
    options |= {"title": title, "back": "desk", "listed": listed[:MOST_AT_ONCE]}
    return form_page(request, form_class, act=act, context=context, **options)


@page(Permission.SEE_CASES)
def sign_page(request: Request) -> HttpResponse:
    user, is_paper = request.user, "paper" in request.GET
    signing.require_signer(user)
    acts = selectors.acts_to_sign(_chosen_rows(request), user)
    party = acts[0].issued.parties[side_of(is_operator=user.is_operator)] if acts else {}

    def sign(data: dict[str, Any]) -> Outcome:
        step: dict[str, Any] = {"act_ids": data.pop("chosen"), "actor": user, "now": timezone.now()}
        return (
            signing.sign_on_paper(proof=Proof(**data), **step)
            if is_paper
            else signing.sign_with_files(**data, **step)
        )

    return _batch_page(
        request,
        forms.PaperCopiesForm if is_paper else forms.FilesForm,
        sign,
        acts,
        title=_("Sign acts"),
        submit=_("Record the paper copies") if is_paper else _("Upload the signatures"),
        template="billing/desk/sign.html",
        context={"is_paper": is_paper},
        initial={name: party.get(name) for name in ("signer_name", "signer_position")},
    )


@page(Permission.SEE_CASES, methods=READ)
def acts_file_page(request: Request) -> FileResponse:
    return signing.download_acts(request.user, _ids(request, "act"))


@page(Permission.SETTLE)
def check_page(request: Request) -> HttpResponse:
    def check(data: dict[str, Any]) -> Outcome:
        return services.accept_signatures(
            signature_ids=data["chosen"], note=data["note"], actor=request.user, now=timezone.now()
        )

    return _batch_page(
        request,
        forms.ChecksForm,
        check,
        selectors.signatures_to_check(_chosen_rows(request)),
        title=_("Record outside checks"),
        intro=_("Tick each signature that is valid, on this very document, and whose signer had authority. Record an invalid one on its act's page."),
        submit=_("Record them as valid"),
        template="billing/desk/check.html",
    )  # fmt: skip


@page(Permission.SETTLE)
def pay_page(request: Request) -> HttpResponse:
    def pay(data: dict[str, Any]) -> Outcome:
        return services.record_payments(
            payments=data["payments"], paid_date=data["paid_date"], actor=request.user, now=timezone.now()
        )

    return _batch_page(
        request,
        forms.PaymentsForm,
        pay,
        [row for row in _chosen_rows(request) if row.to_record],
        title=_("Record payments"),
        intro=_("For money that has already moved. Each ticked debt is recorded as paid in full."),
        submit=_("Record them as paid"),
        template="billing/desk/pay.html",
        initial={"paid_date": kyiv_date(timezone.now())},
    )
