from datetime import date
from functools import partial
from typing import Any
from uuid import UUID

from django.http import FileResponse, HttpResponse
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from auctions.appeals.selectors import open_appeal_count
from auctions.details.selectors import find_auction, outage_at_closure
from auctions.offers.reasons import in_readers_language
from auctions.pages.relatives import relatives
from auctions.results import services
from auctions.results.jobs import csv_file, workbook_file
from auctions.results.summary import day_link, summary
from auctions.results.view import ResultView, result_view
from auctions.shortfall.selectors import shortfall_of
from auctions.web.charts import merit_order_chart
from auctions.web.frame import render_tab
from auctions.web.maps import awards_map
from core.accounts.roles import ANYONE, Permission
from core.files.views import download_stored
from core.rules.refusals import OutOfOrder
from core.rules.trading_time import TradingHour
from core.web.access import Request, page
from core.web.form_page import form_page
from core.web.paging import paginate
from core.web.public_pages import shared_by_visitors, tagged


def _view(request: Request, auction_id: UUID) -> ResultView:
    auction = find_auction(request.user, auction_id)
    return result_view(auction, reader=request.user, now=timezone.now(), version=request.GET.get("version"))


def _render(request: Request, view: ResultView, template: str, context: dict[str, Any]) -> HttpResponse:
    is_latest = view.is_latest
    shared = {
        "view": view,
        "is_latest": is_latest,
        "version": "" if is_latest else f"?version={view.result.version}",
    }
    return render_tab(request, view.auction, f"auctions/results/{template}", shared | context, tab="results")


@shared_by_visitors
@page(ANYONE)
def results(request: Request, id: UUID) -> HttpResponse:
    try:
        view = _view(request, id)
    except OutOfOrder:
        return render_tab(
            request, find_auction(request.user, id), "auctions/results/awaited.html", {}, tab="results"
        )
    context = summary(view, day=request.GET.get("date", ""))
    context["open_appeals"] = open_appeal_count(view.auction, now=view.now)
    context |= relatives(view.auction, reader=request.user, now=view.now)
    if not view.is_published:
        context["down_since"] = outage_at_closure(view.auction, now=view.now)
    if view.shows_offers:
        context["rulings"] = rulings = view.outcome.rulings
        context["exclusions"] = in_readers_language(view.auction, rulings.exclusions)
        context["sellers"] = view.sellers
        context["below_pmin"] = view.outcome.hours_below_pmin
    return tagged(_render(request, view, "results.html", context))


@page(ANYONE)
def hour_page(request: Request, id: UUID, day: date, hour: int) -> HttpResponse:
    view = _view(request, id)
    hours, slot = view.outcome.hours, view.slot_of(day, hour)
    steps = view.explain(slot, reader=request.user)
    context = {
        "hour": hours[slot],
        "clock_span": TradingHour(day, hour).clock_span,
        "steps": steps,
        "own_id": str(getattr(request.user, "company_id", "")),
        "chart": steps and merit_order_chart([step.row for step in steps], hours[slot]),
        "previous": hours[slot - 1] if slot else None,
        "next": hours[slot + 1] if slot + 1 < len(hours) else None,
    }
    return _render(request, view, "hour.html", context)


@page(Permission.SEE_COMPANY)
def own_results(request: Request, id: UUID) -> HttpResponse:
    view = _view(request, id)
    rows = view.own_rows(request.user)
    days = sorted({row.date for row in rows})
    day = next((each for each in days if each.isoformat() == request.GET.get("date")), None)
    shown = paginate(request, [row for row in rows if day in (None, row.date)], size=100)
    context = {
        "days": days,
        "day": day,
        "page": shown,
        "steps": view.explain_rows(shown, reader=request.user),
        "awards_map": awards_map(rows, day_url=partial(day_link, view, anchor="steps")),
        "offered_mw": sum(row.volume_mw for row in rows),
        "accepted_mw": sum(row.accepted_mw for row in rows),
        "value": sum(row.price * row.accepted_mw for row in rows),
    }
    return _render(request, view, "own.html", context)


@page(ANYONE)
def csv_download(request: Request, id: UUID) -> FileResponse:
    return download_stored(csv_file(_view(request, id)))


@page(ANYONE)
def workbook_download(request: Request, id: UUID) -> FileResponse:
    return download_stored(workbook_file(_view(request, id)))


@page(Permission.RUN_AUCTIONS)
def publish(request: Request, id: UUID) -> HttpResponse:
    auction, results_url = find_auction(request.user, id), reverse("results", args=[id])
    now = timezone.now()
    services.result_to_publish(auction, now=now)

    def act(_answers: object) -> str:
        services.publish_results(auction=auction, actor=request.user, now=timezone.now())
        return results_url

    return form_page(
        request, act=act, title=_("Publish the results of %s") % auction, submit=_("Publish the results"),
        intro=_("The appeal period starts now. Afterwards the results change only by a published correction, and the auction can't be cancelled."),
        done=_("The results are published."), back=results_url,
        template="auctions/results/publish.html",
        context={"down_since": outage_at_closure(auction, now=now), "shortfall": shortfall_of(auction, now=now)},
    )  # fmt: skip
