from uuid import UUID

from django import forms
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from core.accounts.roles import SIGNED_IN, Permission
from core.notices.selectors import ListedMail, body_for_administrator, notices_of
from core.notices.services import mark_read
from core.web.access import Request, page
from core.web.paging import paginate


class AddresseeForm(forms.Form):
    to = forms.CharField(label=_("Addressee"), required=False, max_length=254)


@page(SIGNED_IN)
def notice_list(request: Request) -> HttpResponse:
    if request.method == "POST":
        mark_read(user=request.user, now=timezone.now())
        return redirect("notice-list")
    only_unread = "unread" in request.GET
    notices = paginate(request, notices_of(request.user, only_unread=only_unread))
    return render(request, "notices/list.html", {"page": notices, "only_unread": only_unread})


@page(SIGNED_IN)
def open_notice(request: Request, id: UUID) -> HttpResponse:
    notice = get_object_or_404(request.user.notices, pk=id)
    mark_read(user=request.user, ids=[id], now=timezone.now())
    return redirect(notice.url)


@page(Permission.ADMINISTER)
def kept_mail(request: Request) -> HttpResponse:
    form = AddresseeForm(request.GET)
    form.is_valid()
    mails = paginate(request, ListedMail(**form.cleaned_data))
    rows = [(mail, body_for_administrator(mail)) for mail in mails]
    return render(request, "settings/mail.html", {"form": form, "page": mails, "rows": rows})
