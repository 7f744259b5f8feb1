from django import forms
from django.utils.translation import gettext_lazy as _

from core.files.kinds import DOCUMENT
from core.web.forms import DayField, TextField, UploadField
from providers.register.selectors import providers_under_contract


class InquiryForm(forms.Form):
    providers = forms.ModelMultipleChoiceField(
        providers_under_contract(), label=_("Providers"), widget=forms.CheckboxSelectMultiple
    )
    subject = forms.CharField(label=_("What it is about"), max_length=200)
    question = TextField(label=_("Information needed"), rows=6)
    last_date = DayField(
        label=_("Last day for the answer"),
        required=False,
        help_text=_("3 working days, unless you give longer."),
    )


class AnswerForm(forms.Form):
    answer = TextField(label=_("Your answer"), rows=6)
    documents = UploadField(DOCUMENT, label=_("Documents"), multiple=True, required=False)
