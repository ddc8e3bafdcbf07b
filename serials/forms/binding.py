from django import forms
from django.utils.translation import gettext_lazy as _

from library.forms import StaffForm


class BindForm(StaffForm):
    description = forms.CharField(
        label=_("Lettering"),
        max_length=300,
        required=False,
        help_text=_("Blank makes it from the numbers."),
    )
    barcode = forms.CharField(
        label=_("Barcode"),
        max_length=30,
        required=False,
        help_text=_("Blank takes the next from the counter."),
    )
    rows = ["description barcode"]
