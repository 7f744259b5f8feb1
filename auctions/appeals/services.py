"""Filing an appeal, answering it, and ending it (6). Correcting the results is in `upholding`."""

from collections.abc import Sequence
from datetime import datetime

from django.core.files import File
from django.db import transaction
from django.utils.translation import gettext as _

from auctions.appeals import events
from auctions.appeals.models import Appeal, Decision, Stage
from auctions.appeals.named_steps import name_steps
from auctions.awards.models import Result
from auctions.awards.selectors import published_results
from auctions.details.models import Auction
from auctions.results.events import APPEAL_PERIOD, CHECK_RESULTS
from core.accounts.models import User
from core.accounts.roles import Permission, require
from core.accounts.selectors import members_with, staff_with
from core.audit.event import Event
from core.audit.services import record
from core.db.locks import locked
from core.deadlines import services as deadlines
from core.deadlines.models import Deadline
from core.deadlines.outages import true_due_at
from core.files.kinds import DOCUMENT
from core.files.services import store_upload
from core.rules import formats
from core.rules.refusals import BadInput, Fault, OutOfOrder, required_text
from core.rules.trading_time import TradingHour, kyiv_date
from providers.register.entry import check_standing
from providers.register.models import LISTED, Provider

MOST_ATTACHMENTS = 10

_ENDINGS = {
    Stage.CLOSED: events.CLOSED,
    Stage.DISPUTED: events.DISPUTED,
    Stage.TACITLY_CLOSED: events.TACITLY_CLOSED,
}


@transaction.atomic
def file_appeal(
    *,
    auction: Auction,
    grounds: str,
    actor: User,
    now: datetime,
    attachments: Sequence[File] = (),
    units: Sequence[str] = (),
    hours: Sequence[TradingHour] = (),
) -> Appeal:
    """Against the latest results. Any provider may, since being kept out of an auction is a ground too."""
    require(actor, Permission.TRADE)
    result = appealable_result(locked(auction), now=now)
    provider = Provider.objects.get(company_ptr=actor.company_id)
    appeal = Appeal(auction=auction, result=result, provider=provider, grounds=grounds, filed_at=now)
    name_steps(appeal, units=units, hours=hours)
    return _open(appeal, events.FILED, attachments, actor=actor, now=now)


@transaction.atomic
def record_appeal(
    *,
    auction: Auction,
    provider: Provider,
    grounds: str,
    received_at: datetime,
    attachments: Sequence[File],
    actor: User,
    now: datetime,
    units: Sequence[str] = (),
    hours: Sequence[TradingHour] = (),
) -> Appeal:
    """One that came in time by another way, such as a letter (6.2). Its answer is due from the day it came."""
    require(actor, Permission.RUN_AUCTIONS)
    result = published_results(locked(auction)).filter(publication__published_at__lte=received_at).last()
    if result is None or received_at > now:
        message = _("Give a time after the results were published, and no later than now.")
        raise BadInput(
            "invalid", message, faults=[Fault(code="out_of_range", message=message, field="received_at")]
        )
    periods = Deadline.objects.filter(subject_id=auction.pk, term_code=APPEAL_PERIOD.code)
    _require_period(
        periods.filter(started_at=result.publication.published_at).latest("due_at"), at=received_at
    )
    if not attachments:
        message = _("Attach the appeal as it came.")
        raise BadInput(
            "invalid", message, faults=[Fault(code="required", message=message, field="attachments")]
        )
    appeal = Appeal(
        auction=auction,
        result=result,
        provider=provider,
        grounds=grounds,
        filed_at=received_at,
        recorded_at=now,
        recorded_by=actor,
    )
    name_steps(appeal, units=units, hours=hours)
    return _open(appeal, events.RECORDED, attachments, actor=actor, now=now)


def _open(appeal: Appeal, event: Event, attachments: Sequence[File], *, actor: User, now: datetime) -> Appeal:
    auction, provider = appeal.auction, appeal.provider
    appeal.grounds = required_text(
        appeal.grounds, field="grounds", message=_("Say what is wrong with the results."), clause="6.2"
    )
    check_standing(provider, LISTED, clause="6.1")
    if twin := auction.appeals.filter(
        provider=provider,
        result=appeal.result,
        grounds=appeal.grounds,
        units=appeal.units,
        hours=appeal.hours,
    ).first():
        message = _("This appeal was filed on %(time)s, as № %(number)s.")
        message %= {"time": formats.moment(twin.filed_at), "number": twin.number}
        raise OutOfOrder("already_filed", message, clause="6.2")
    appeal.number = f"{auction.number}/{auction.appeals.count() + 1}"
    appeal.answer_deadline = deadlines.start(
        events.ANSWER, subject=appeal, event_date=kyiv_date(appeal.filed_at), now=now
    )
    appeal.save()
    _attach(appeal, attachments, actor=actor, now=now)
    for checking in deadlines.running(auction, CHECK_RESULTS).filter(
        company=provider, started_at__lte=appeal.filed_at
    ):
        deadlines.meet(checking, now=now)
    due_at = appeal.answer_deadline.due_at
    record(event, subject=appeal, actor=actor, now=now, notify=_both_sides(appeal), due_at=due_at)
    return appeal


def appealable_result(auction: Auction, *, now: datetime) -> Result:
    result = published_results(auction).last()
    if result is None or auction.appeal_deadline is None:
        if auction.cancelled_at:
            message = _("The auction was cancelled on %s, so it has no results to appeal.")
            message %= formats.moment(auction.cancelled_at)
        else:
            message = _("Results can be appealed once they are published. They are due on %s.")
            message %= formats.moment(auction.results_at or auction.gate[1])
        raise OutOfOrder("no_results", message, clause="6.1")
    _require_period(auction.appeal_deadline, at=now)
    return result


def _require_period(period: Deadline, *, at: datetime) -> None:
    if (due_at := true_due_at(period)) <= at:
        message = _(
            "The appeal period ended on %s. A provider that didn't appeal is taken to agree with the results."
        )
        raise OutOfOrder("term_ended", message % formats.due(due_at), clause="6.1")


@transaction.atomic
def answer_appeal(
    *,
    appeal: Appeal,
    decision: str,
    answer: str,
    actor: User,
    now: datetime,
    attachments: Sequence[File] = (),
) -> None:
    """Leaves the results as they are. It can uphold only what a later version has already put right."""
    require(actor, Permission.RUN_AUCTIONS)
    require_unanswered(locked(appeal))
    correction = None
    if decision == Decision.UPHELD and not (correction := later_result(appeal)):
        message = _(
            "The results haven't been corrected since this appeal. To uphold it, preview and confirm a correction."
        )
        raise OutOfOrder("not_corrected", message, clause="6.3")
    store_answer(appeal, answer=answer, correction=correction, actor=actor, now=now)
    _attach(appeal, attachments, actor=actor, now=now)


def later_result(appeal: Appeal) -> Result | None:
    return published_results(appeal.auction).filter(version__gt=appeal.result.version).last()


def require_unanswered(appeal: Appeal) -> None:
    if appeal.answered_at:
        message = _("The appeal was answered on %s.") % formats.moment(appeal.answered_at)
        raise OutOfOrder("already_answered", message, clause="6.3")


def required_answer(answer: str) -> str:
    return required_text(answer, field="answer", message=_("Write the answer."), clause="6.3")


def store_answer(
    appeal: Appeal, *, answer: str, correction: Result | None, actor: User, now: datetime
) -> None:
    """With the appeal locked. A late answer is taken, since nothing else could end the appeal."""
    appeal.answer, appeal.correction, appeal.answered_at = required_answer(answer), correction, now
    appeal.decision = Decision.UPHELD if correction else Decision.REJECTED
    deadlines.meet(appeal.answer_deadline, now=now)
    appeal.closing_deadline = deadlines.start(
        events.CLOSE,
        subject=appeal,
        company_id=appeal.provider_id,
        outlasts_outage=appeal.auction.outage_extends_appeals,
        now=now,
    )
    appeal.save()
    record(
        events.UPHELD if correction else events.REJECTED, subject=appeal, actor=actor, now=now,
        notify=traders_of(appeal), due_at=appeal.closing_deadline.due_at,
    )  # fmt: skip


@transaction.atomic
def end_appeal(
    *,
    appeal: Appeal,
    ending: Stage,
    letter: str,
    actor: User,
    now: datetime,
    attachments: Sequence[File] = (),
) -> None:
    """The provider's last word (6.4): `Stage.CLOSED` or `Stage.DISPUTED`."""
    require(actor, Permission.TRADE, company_id=appeal.provider_id)
    require_endable(locked(appeal), now=now)
    if ending == Stage.DISPUTED:
        required_text(
            letter, field="letter", message=_("Say why you disagree with the answer."), clause="6.4"
        )
    deadlines.meet(appeal.closing_deadline, now=now)
    store_ending(appeal, ending, letter=letter.strip(), actor=actor, now=now)
    _attach(appeal, attachments, actor=actor, now=now)


def require_answered(appeal: Appeal, *, clause: str) -> None:
    if not appeal.answered_at:
        message = _("The operator hasn't answered yet. Its term for that ends on %s.")
        raise OutOfOrder("not_answered", message % formats.due(appeal.answer_deadline.due_at), clause=clause)


def require_endable(appeal: Appeal, *, now: datetime) -> None:
    require_answered(appeal, clause="6.4")
    assert appeal.closing_deadline
    due_at = true_due_at(appeal.closing_deadline)
    if appeal.ending == Stage.TACITLY_CLOSED or (not appeal.ending and due_at <= now):
        message = _("The term for this ended on %s. Silence counts as agreeing with the answer.")
        raise OutOfOrder("term_ended", message % formats.due(due_at), clause="6.4")
    if appeal.ended_at:
        message = _("Your company gave its last word on this appeal on %s.") % formats.moment(appeal.ended_at)
        raise OutOfOrder("already_ended", message, clause="6.4")


def store_ending(appeal: Appeal, ending: Stage, *, letter: str, actor: User | None, now: datetime) -> None:
    """With the appeal locked. The notice to the provider is its acknowledgement of receipt."""
    appeal.ending, appeal.letter, appeal.ended_at = ending, letter, now
    appeal.save()
    record(_ENDINGS[ending], subject=appeal, actor=actor, now=now, notify=_both_sides(appeal))


def _attach(appeal: Appeal, uploads: Sequence[File], *, actor: User, now: datetime) -> None:
    if len(uploads) > MOST_ATTACHMENTS:
        message = _("Attach at most %s files. More can go in a ZIP archive.") % MOST_ATTACHMENTS
        raise BadInput(
            "too_many_files",
            message,
            faults=[Fault(code="too_many_files", message=message, field="attachments")],
        )
    for upload in uploads:
        DOCUMENT.check(upload)
    company_id = appeal.provider_id
    appeal.attachments.add(
        *(
            store_upload(upload, kind=DOCUMENT, actor=actor, now=now, company_id=company_id)
            for upload in uploads
        )
    )


def traders_of(appeal: Appeal) -> list[User]:
    return list(members_with(Permission.TRADE, company_ids=[appeal.provider_id]))


def _both_sides(appeal: Appeal) -> list[User]:
    return [*staff_with(Permission.RUN_AUCTIONS), *traders_of(appeal)]
