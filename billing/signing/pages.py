from uuid import UUID

from django.http import HttpResponse
from django.utils import timezone
from django.utils.translation import gettext as _

from billing.acts.pages import act_at
from billing.acts.parties import side_of
from billing.acts.selectors import act_for
from billing.rules.flow import Step
from billing.signatures.pages import signing_page
from billing.signing import forms, information, services
from core.accounts.roles import Permission
from core.web.access import Request, page
from core.web.form_page import service_page


@page(Permission.ACCOUNT)
def submit_page(request: Request, id: UUID) -> HttpResponse:
    act = act_at(request, id, Step.SUBMIT)
    return signing_page(
        request,
        lambda proof: services.submit_act(act=act, proof=proof, actor=request.user, now=timezone.now()),
        document=act.issued.pdf,
        party=act.issued.parties["provider"],
        title=_("Sign and send the act"),
        back=act,
    )


@page(Permission.SETTLE)
def sign_page(request: Request, id: UUID) -> HttpResponse:
    act = act_at(request, id, Step.SIGN)
    return signing_page(
        request,
        lambda proof: services.sign_act(act=act, proof=proof, actor=request.user, now=timezone.now()),
        document=act.issued.pdf,
        party=act.issued.parties["operator"],
        title=_("Sign the act"),
        back=act,
    )


@page(Permission.SEE_CASES)
def sign_again_page(request: Request, id: UUID) -> HttpResponse:
    act = act_for(request.user, id)
    services.require_lost_signature(act, request.user)
    return signing_page(
        request,
        lambda proof: services.sign_again(act=act, proof=proof, actor=request.user, now=timezone.now()),
        document=act.issued.pdf,
        party=act.issued.parties[side_of(is_operator=request.user.is_operator)],
        title=_("Sign the act again"),
        back=act,
    )


def _withdraw_page(request: Request, id: UUID) -> HttpResponse:
    step, title = Step.RECALL if request.user.is_operator else Step.WITHDRAW, _("Withdraw the act")
    act = act_at(request, id, step)
    intro = _("It stays on record and can't be signed. You can then issue another.")
    options = {"title": title, "intro": intro, "submit": title, "done": _("The act is withdrawn.")}
    return service_page(
        request, forms.WithdrawalForm, services.withdraw_act, {"act": act}, back=act, **options
    )


withdraw_page = page(Permission.ACCOUNT)(_withdraw_page)
recall_page = page(Permission.SETTLE)(_withdraw_page)


@page(Permission.SETTLE)
def ask_page(request: Request, id: UUID) -> HttpResponse:
    act = act_at(request, id, Step.ASK)
    intro = _("The provider has 3 working days to answer. Your own term runs on meanwhile.")
    options = {"title": _("Ask for information"), "intro": intro, "submit": _("Send")}
    options["done"] = _("The provider has been asked.")
    return service_page(
        request, forms.QuestionForm, information.ask_for_information, {"act": act}, back=act, **options
    )


@page(Permission.ACCOUNT)
def answer_page(request: Request, id: UUID) -> HttpResponse:
    act = act_at(request, id, Step.ANSWER)
    question = _("The operator asks: %s") % act.requests.get(answered_at=None).question
    options = {"title": _("Answer the request about the act"), "intro": question, "submit": _("Send")}
    options["done"] = _("Your answer has been sent to the operator.")
    return service_page(
        request, forms.AnswerForm, information.give_information, {"act": act}, back=act, **options
    )


@page(Permission.SETTLE)
def refuse_page(request: Request, id: UUID) -> HttpResponse:
    act, title = act_at(request, id, Step.REFUSE), _("Refuse the act")
    options = {"title": title, "intro": str(act), "submit": title, "check_first": True}
    options["done"] = _("The act is refused, and the provider has your list of defects.")
    return service_page(request, forms.RefusalForm, services.refuse_act, {"act": act}, back=act, **options)


@page(Permission.ACCOUNT)
def dispute_page(request: Request, id: UUID) -> HttpResponse:
    act, title = act_at(request, id, Step.DISPUTE), _("Dispute the act")
    intro = _("Its figures apply until they are corrected, so what it asks for must still be paid in time.")
    options = {"title": title, "intro": intro, "submit": title, "check_first": True}
    options["done"] = _("The operator has your objections.")
    return service_page(request, forms.RefusalForm, services.dispute_act, {"act": act}, back=act, **options)
