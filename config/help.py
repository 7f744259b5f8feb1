"""Short help for each kind of work. The home page shows the reader's own topics, and /help/ shows all."""

from collections.abc import Set
from typing import Any, NamedTuple

from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from core.accounts.roles import ANYONE, Access, Permission, allows
from core.rules.systems import System
from core.systems.selectors import systems_of
from core.web.access import Request, page


class Topic(NamedTuple):
    slug: str
    access: Access
    title: StrOrPromise
    points: list[StrOrPromise]
    systems: Set[System] = frozenset(System)
    """It is shown to those who see any of these."""


_RESERVE = {System.RESERVE}


TOPICS = [
    Topic("results", ANYONE, _("Reading and checking results"), [
        _("Each trading hour is decided by itself. The cheapest offers are accepted until the need is met, and each winner is paid at most its own price."),
        _("When offers at the last price exceed what is left, providers share it in proportion to their volumes. What rounding frees goes to the one that offered first."),
        _("On a results page, choose an hour to see why each step won or lost. CSV and XLSX hold every step."),
        _("To check a result yourself, download its public record and open Verify."),
    ], _RESERVE),
    Topic("roles", ANYONE, _("Market roles and systems"), [
        _("A company may hold several market roles, with one set of people. One application asks for them all, and only for what they need."),
        _("Your menu and tasks are those of your company's roles. Its acts and payments are together, whichever role they come from."),
        _("To add a role or give one up, the company's administrator chooses Report changed data, under Company."),
    ], set(System) - _RESERVE),
    Topic("balancing", ANYONE, _("Balancing market"), [
        _("Parties and escrow shows what to pay into your escrow account, by when, and for which report. Open a report's day for each hour's arithmetic."),
        _("Sign or dispute the month's act within 2 working days, or silence signs it. The operator transfers its sum from escrow."),
        _("Under Guarantees, a BRP sees tomorrow's required guarantee and largest day-ahead sale, and can try another sale or a larger guarantee."),
    ], {System.BALANCING}),
    Topic("balancing-board", Permission.SETTLE, _("Settling the balancing market"), [
        _("Upload inputs as they come. Each party's report is made as soon as its data is there, and the Board names what is missing."),
        _("Book the escrow statements each morning, and say up to which day all are in: the checks wait for that."),
        _("After the monthly reports, draw up the acts, sign them at the desk, and order the transfers on their day."),
    ], {System.BALANCING}),
    Topic("monitoring", ANYONE, _("Monitoring of reserves"), [
        _("Under Units and telemetry, upload a unit's telemetry or push it with a token. Choose an hour on the map to see why it passed or failed."),
        _("After each decade the operator sends a report. Agree with it, or object within the term and attach new telemetry. The act follows."),
        _("Rules and terms shows what is the text of the Market Rules, what is our reading, and what is a reconstruction."),
    ], {System.MONITORING}),
    Topic("monitoring-reports", Permission.SETTLE, _("Paying for monitored reserves"), [
        _("Under Units and telemetry, enter the allotments. Each hour is judged as its telemetry comes."),
        _("After a decade, open it under Reports and acts, decide the hours without data, and send the report. Once it stands, issue the act."),
    ], {System.MONITORING}),
    Topic("curtailment", ANYONE, _("Compensation for curtailment"), [
        _("A command to a green producer's unit binds at once. Open it under Commands to acknowledge it."),
        _("By the 7th, open the month under Claims and acts, upload metering, and accept each estimate or give your own figure with evidence."),
        _("By the 12th the operator sends the compensation act and the penalty act. The estimate and the penalty's formula are reconstructions."),
    ], {System.CURTAILMENT}),
    Topic("claims", Permission.SETTLE, _("Reviewing claims for curtailment"), [
        _("Under Claims and acts, accept or return each claim within 3 days. Figures far from the estimate are marked."),
        _("By the 12th, open each producer's month, waive any penalty with a reason, and issue and sign its acts."),
    ], {System.CURTAILMENT}),
    Topic("dispatching", Permission.DISPATCH, _("Ordering green producers down"), [
        _("Under Commands, give one command to a whole technology or to chosen units, or import the dispatch log. The producers are told at once."),
        _("To release units early, change the command's end. For a new limit while it runs, say from when the change applies. Cancel only a command that never ran."),
        _("The list's Stage filter finds who hasn't acknowledged. Record a failure to follow on the command's own page."),
    ], {System.CURTAILMENT}),
    Topic("applying", Permission.APPLY, _("Joining the Register"), [
        _("Read the contract under Register, make an account, and start an application. Each task is saved by itself. Under Documents, download the papers made from what you typed, sign them and attach them."),
        _("The operator says within 3 working days whether it is complete. If it comes back with remarks, mend it within 5 working days, or it lapses."),
        _("Once registered, report changed data within 3 working days, under Company. The old data counts until the operator approves the new."),
    ]),
    Topic("offering", Permission.TRADE, _("Offering and appealing"), [
        _("Open an auction and choose Our offers. Type, paste or upload up to 10 steps an hour for each unit, preview them, and send."),
        _("An offer counts only once you have its receipt, and only the server's clock closes the gate. Keep the receipt: it proves what became of the offer."),
        _("Until the gate closes you can change or withdraw an offer, and neither rivals nor staff can read it. A changed offer takes a later place in a tie."),
        _("Under edition 2023-01 no more than your cost price is paid, whatever you offer. The offer form links to its calculator."),
        _("Under Series, a standing offer bids for you in each auction as its gate opens. In a tie, standing offers come first, in the order of a lot."),
        _("Schedule adds up what your units must deliver over all auctions, and marks what isn't final."),
        _("You can appeal from the results page until 24:00 of the next working day. Silence means that you agree."),
    ], _RESERVE),
    Topic("acts", Permission.ACCOUNT, _("From metering to payment"), [
        _("A decade appears under Settlement once its awards are final, with a list of what is missing: hourly metering, fuel reports and their evidence."),
        _("Check the calculation and issue the act. Sign it and the metering with your own tool, and upload the signatures within 5 calendar days after the decade."),
        _("When the operator has signed, send the invoice and record the tax invoice. Payment is then due in 5 working days."),
        _("If you find a mistake, change the input. An unsigned act is withdrawn, and a signed one gets a correcting act."),
    ], _RESERVE),
    Topic("register", Permission.KEEP_REGISTER, _("Keeping the Register"), [
        _("Publish the contract and the forms on the Register page, so that candidates can apply."),
        _("Under Applications, return an application with remarks or find it complete within 3 working days, and enter it in the Register within 10."),
        _("The platform checks the codes, but not the documents or their signatures: read them yourself."),
        _("On a provider's page you can request information, and suspend or remove it with a reason."),
    ]),
    Topic("auctions", Permission.RUN_AUCTIONS, _("Running an auction"), [
        _("Choose New auction, then give the need. The draft lists what still blocks its announcement."),
        _("Admit each coal unit before the gate opens. Until it closes you can amend the details, with a public reason."),
        _("The gate follows the clock. After it closes, review the results and publish them. In a paper auction, first enter the envelopes together with a second officer."),
        _("Answer each appeal within 2 working days. Upholding one shows you the difference before corrected results are published."),
    ], _RESERVE),
    Topic("settling", Permission.SETTLE, _("Reviewing and paying acts"), [
        _("Under Prices, keep the gas price cap and enter each decade's day-ahead price. Providers can't issue acts without them."),
        _("Sign an act, or refuse it with its defects, within 5 working days. First record an outside check of any signature that the platform hasn't verified."),
        _("Record each payment, whole or in part, on the act's page. Reports shows what is owed, and has the regulator's monthly package."),
    ], _RESERVE),
    Topic("audit", Permission.READ_AUDIT, _("Auditing"), [
        _("The audit log holds every change and every opening of sealed data. You can search and export it."),
        _("Check the log regularly, and keep the head that the check gives you somewhere else. A later check against it shows whether entries were cut off."),
    ]),
    Topic("setting-up", Permission.ADMINISTER, _("Setting up the platform"), [
        _("Under Settings, fill in the operator's details and check the working days. Announcements, acts and terms depend on them."),
        _("At first only the reserve is on. Under Settings, Systems switches on the balancing market, monitoring and curtailment."),
        _("Invite staff, with a second administrator among them: nobody can restore their own access."),
        _("With no mail server, letters are kept under Settings. Pass each confirmation link on from there to the address that it is for."),
    ]),
]  # fmt: skip


def topics_for(user: Any) -> list[Topic]:
    """Those of the user's own work and company, or else the first for everybody."""
    topics = _of_own_systems(user)
    own = [topic for topic in topics if topic.access != ANYONE and allows(user, topic.access)]
    if getattr(user, "company_id", None):
        own += [topic for topic in topics if topic.access == ANYONE and System.RESERVE not in topic.systems]
    return own or [topic for topic in topics if topic.access == ANYONE][:1]


@page(ANYONE)
def help_page(request: Request) -> HttpResponse:
    own = topics_for(request.user)
    others = [topic for topic in _of_own_systems(request.user) if topic not in own]
    return render(request, "help/page.html", {"topics": own + others})


def _of_own_systems(user: Any) -> list[Topic]:
    systems = systems_of(user)
    return [topic for topic in TOPICS if topic.systems == set(System) or topic.systems & systems]
