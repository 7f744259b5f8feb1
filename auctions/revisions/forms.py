from django import forms
from django.utils.translation import gettext_lazy as _

from auctions.appeals.forms import ChangesForm
from auctions.revisions.models import Ground
from core.files.kinds import DOCUMENT
from core.web.forms import TextField, UploadField


class RevisionForm(ChangesForm):
    ground = forms.ChoiceField(
        label=_("Ground of the correction"), choices=Ground.choices, widget=forms.RadioSelect
    )

    field_order = ["ground", *ChangesForm.field_order]


class DocumentForm(forms.Form):
    """On the preview, since no page can hold a file."""

    document = UploadField(DOCUMENT, label=_("The ground's document"), help_text=_("Only staff can read it."))


class ObjectionForm(forms.Form):
    objection = TextField(label=_("Reason"))
