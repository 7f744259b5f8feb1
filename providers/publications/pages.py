from typing import Any
from uuid import UUID

from django import forms
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from core.accounts.roles import Permission
from core.files.kinds import DOCUMENT
from core.web.access import Request, page
from core.web.form_page import form_page
from core.web.forms import UploadField
from providers.publications.models import Publication, PublicationKind
from providers.publications.services import publish_document, withdraw_document


class PublicationForm(forms.Form):
    kind = forms.ChoiceField(
        label=gettext_lazy("What the document is"), choices=PublicationKind.choices, widget=forms.RadioSelect
    )
    title = forms.CharField(label=gettext_lazy("Title"), max_length=200)
    file = UploadField(DOCUMENT, label=gettext_lazy("File"))


@page(Permission.KEEP_REGISTER)
def publish(request: Request) -> HttpResponse:
    return form_page(
        request,
        PublicationForm,
        act=lambda data: publish_document(actor=request.user, now=timezone.now(), **data),
        title=_("Publish a document"),
        intro=_(
            "Anyone can download it, for good. A new contract or form takes the place of the one in force."
        ),
        submit=_("Publish"),
        back="register",
        done=_("The document is published."),
    )


@page(Permission.KEEP_REGISTER)
def withdraw(request: Request, id: UUID) -> HttpResponse:
    publication = get_object_or_404(Publication, pk=id)

    def act(data: dict[str, Any]) -> Publication:
        withdraw_document(publication=publication, actor=request.user, now=timezone.now())
        return publication

    return form_page(
        request,
        act=act,
        title=_("Withdraw “%s”") % publication.title,
        intro=_("It stays public, among the documents that are no longer in force."),
        submit=_("Withdraw"),
        back="register",
        done=_("The document is withdrawn."),
    )
