from django.http import HttpResponse
from django.utils import timezone
from django.utils.translation import gettext as _

from core.accounts.roles import Permission
from core.layouts.answers import Subject
from core.layouts.table_page import TableForm, table_page
from core.web.access import Request, page
from monitoring.schedule.tables import ALLOTMENTS, COMMANDS, PLANS, ReadRows, TableKind


def _table_page(request: Request, kind: TableKind) -> HttpResponse:
    def take(read: ReadRows) -> str:
        changed = kind.service(rows=read.rows, actor=request.user, now=timezone.now())
        return _("Rows read: %(read)s. New or changed: %(changed)s.") % {
            "read": len(read.rows),
            "changed": changed,
        }

    layout = kind.layout
    columns = {column.name: column.label for column in layout.columns}
    subject = Subject(kind=kind.code, title=str(kind.title), layout=layout, columns=columns)
    return table_page(
        request, TableForm, subject, read=kind.read, take=take, back="monitoring-units", intro=kind.intro
    )


@page(Permission.SETTLE)
def allotments_page(request: Request) -> HttpResponse:
    return _table_page(request, ALLOTMENTS)


@page(Permission.DISPATCH)
def plans_page(request: Request) -> HttpResponse:
    return _table_page(request, PLANS)


@page(Permission.DISPATCH)
def commands_page(request: Request) -> HttpResponse:
    return _table_page(request, COMMANDS)
