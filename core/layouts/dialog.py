"""Reading a page's tables, and asking where a layout isn't clear. A table travels in the page and is never stored.

dialog = Dialog(request, {"need": content})
try:
    result = dialog.read(subject, read)
except Unclear as unclear:
    ...  # show parts/table_layout.html inside a form that comes back here
"""

import base64
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Protocol, TypeVar

from django.utils import timezone
from django.utils.translation import gettext as _

from core.layouts.answers import NO_ANSWERS, Answers, OtherScale, Subject
from core.layouts.forms import COUNTINGS, NO_HEADERS, LayoutForm, initial_of
from core.layouts.models import KnownLayout
from core.layouts.services import answers_of, known_layouts, remember_layout
from core.rules import formats
from core.rules.refusals import BadInput, Fault
from core.rules.trading_time import kyiv_date
from core.tables import Choices, Source
from core.tables.faults import Unreadable
from core.tables.files.grid import column_letters
from core.tables.reader import fingerprints, sketch
from core.web.access import Request

ASK = "layout-ask"
"""The name of the button with which a person asks for the questions."""
_TABLE = "layout-table-"
_QUESTIONS = ("repeated_hour", "other_meaning")
_UNCLEAR = {"missing_column", "several_sheets", "unit_unclear", "ambiguous_hour", "no_such_hour", *_QUESTIONS}


class Read(Protocol):
    @property
    def notes(self) -> list[Fault]: ...
    @property
    def questions(self) -> list[Fault]: ...


Result = TypeVar("Result", bound=Read)


@dataclass
class Unclear(Exception):
    form: LayoutForm
    carried: list[tuple[str, str]]
    questions: list[Fault]
    faults: list[str]

    @property
    def status(self) -> int:
        return 400 if self.faults else 200


def carries_table(fields: Mapping[str, object]) -> bool:
    return any(name.startswith(_TABLE) for name in fields)


class Dialog:
    def __init__(self, request: Request, given: Mapping[str, bytes | str | None]) -> None:
        """`given` has the tables of this request, by kind. One that the page carried takes their place."""
        self.request, self.sources = request, dict[str, Source]()
        for kind, content in given.items():
            if content := self._carried(kind) or content:
                self.sources[kind] = Source(content)

    def _carried(self, kind: str) -> bytes:
        try:
            return base64.b64decode(self.request.POST.get(_TABLE + kind, ""), validate=True)
        except ValueError:
            raise BadInput("damaged_form", _("The form came back damaged, and nothing was sent.")) from None

    @property
    def tables(self) -> list[tuple[str, str]]:
        """As hidden fields."""
        return [
            (_TABLE + kind, base64.b64encode(each.content).decode()) for kind, each in self.sources.items()
        ]

    def read(
        self, subject: Subject, read: Callable[[Source, Answers], Result], *, otherwise: str = ""
    ) -> Result:
        """`otherwise` is the kind whose file holds this table too, if it has no file of its own."""
        source = self.sources.get(subject.kind) or self.sources[otherwise]
        said = self._said(subject, source)
        known = None if said else self._known(subject, source)
        answers = said or (answers_of(known) if known else NO_ANSWERS)
        if ASK in self.request.POST and not said:
            raise self._unclear(subject, source, answers)
        try:
            result = read(source, answers)
        except OtherScale as other:
            raise self._unclear(
                subject, source, replace(answers, scale=other.scale), list(other.faults)
            ) from None
        except BadInput as refusal:
            is_of_layout = isinstance(refusal, Unreadable) and refusal.is_final
            if said or is_of_layout or any(fault.code in _UNCLEAR for fault in refusal.faults):
                raise self._unclear(subject, source, answers, refusal=refusal) from None
            if known:
                refusal.faults += (_as_said(known, subject),)
            raise
        if unanswered := [
            q for q in result.questions if not (q.code == "other_meaning" and answers.is_right_table)
        ]:
            raise self._unclear(subject, source, answers, unanswered)
        if said:
            remember_layout(kind=subject.kind, answers=said, actor=self.request.user, now=timezone.now())
        elif known:
            result.notes.append(_as_said(known, subject))
        return result

    def _said(self, subject: Subject, source: Source) -> Answers | None:
        fields, prefix = self.request.POST, _prefix(subject)
        if f"{prefix}-first_row" not in fields:
            return None
        shown, sheet = fields.get(f"{prefix}-shown", ""), fields.get(f"{prefix}-sheet", "")
        if sheet not in ("", shown):  # its columns have yet to be seen
            raise self._unclear(subject, source, Answers(choices=Choices(sheet=sheet)))
        place = Choices(sheet=shown, first_row=fields.get(f"{prefix}-first_row", "").removeprefix(NO_HEADERS))
        seen = sketch(source, subject.layout, place)
        form = LayoutForm(fields, subject=subject, sketch=seen, asked=_QUESTIONS, prefix=prefix)
        if not form.is_valid():
            raise self._unclear(subject, source, NO_ANSWERS)
        return form.answers()

    def _known(self, subject: Subject, source: Source) -> KnownLayout | None:
        known = list(
            known_layouts(subject.kind, self.request.user).select_related("said_by").order_by("-said_at")
        )
        marks = fingerprints(source, subject.layout) if known else ()
        return next((each for each in known if each.fingerprint in marks), None)

    def _unclear(
        self,
        subject: Subject,
        source: Source,
        answers: Answers,
        questions: list[Fault] | None = None,
        refusal: BadInput | None = None,
    ) -> Unclear:
        seen, prefix = sketch(source, subject.layout, answers.choices), _prefix(subject)
        asked = {fault.code for fault in [*(questions or ()), *(refusal.faults if refusal else ())]}
        asked |= {
            code
            for code, is_answered in zip(
                _QUESTIONS, (answers.choices.repeats_hour is not None, answers.is_right_table), strict=True
            )
            if is_answered
        }
        form = LayoutForm(
            subject=subject,
            sketch=seen,
            asked=asked,
            prefix=prefix,
            initial=initial_of(answers, subject, seen),
        )
        earlier = [
            (name, str(value))
            for name, value in self.request.POST.items()
            if name.startswith("layout-") and not name.startswith((f"{prefix}-", _TABLE))
        ]
        faults = [*map(str, refusal.faults)] or [refusal.headline] if refusal else []
        return Unclear(form, [*self.tables, *earlier], questions or [], faults)


def _prefix(subject: Subject) -> str:
    return f"layout-{subject.kind}"


def _as_said(known: KnownLayout, subject: Subject) -> Fault:
    choices = answers_of(known).choices
    said = [
        f"{column_letters(at)} – {subject.columns.get(name, _('Not read'))}"
        for at, name in sorted(choices.columns.items())
    ]
    said += [str(COUNTINGS[choices.counting])] if choices.counting else []
    said += [subject.scales[known.scale]] if known.scale in subject.scales else []
    message = _(
        "Read as %(name)s said on %(day)s of a table with these headings: %(said)s. To change that, use “Say how to read it”."
    )
    facts = {
        "name": known.said_by.name or known.said_by.email,
        "day": formats.day(kyiv_date(known.said_at)),
        "said": "; ".join(said),
    }
    return Fault(code="known_layout", message=message % facts)
