from django import forms
from django.db import models
from django.utils.translation import gettext_lazy as _

from library.forms import StaffForm, TypeAhead
from library.models import Patron


class Action(models.TextChoices):
    LEND = "lend", _("Lend")
    RETURN = "return", _("Return")
    RENEW = "renew", _("Renew")
    HOLD = "hold", _("Hold")


class DeskForm(StaffForm):
    """This form takes the loan desk's action, patron and code. The template draws the scan box."""

    action = forms.ChoiceField(label=_("Action"), choices=Action, widget=forms.RadioSelect)
    patron = forms.ModelChoiceField(
        Patron.objects.all(), label=_("Patron"), required=False, widget=TypeAhead("find_patrons")
    )
    code = forms.CharField(max_length=100, required=False)

    rows = ["action patron"]
