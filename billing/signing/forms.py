from django import forms
from django.utils.translation import gettext_lazy as _

from core.files.kinds import DOCUMENT
from core.web.forms import TextField, UploadField


class WithdrawalForm(forms.Form):
    reason = TextField(label=_("Reason"), required=False)


class QuestionForm(forms.Form):
    question = TextField(label=_("What information is needed"))


class AnswerForm(forms.Form):
    answer = TextField(label=_("The information"), rows=5)
    documents = UploadField(DOCUMENT, multiple=True, label=_("Documents"), required=False)


class RefusalForm(forms.Form):
    defects = TextField(label=_("Defects"), rows=6, help_text=_("One on each line."))

    def clean_defects(self) -> list[str]:
        return self.cleaned_data["defects"].splitlines()
