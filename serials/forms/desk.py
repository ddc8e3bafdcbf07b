from django import forms
from django.utils.translation import gettext_lazy as _

from library.forms import StaffForm, TypeAhead
from serials.models import Title


class TeachForm(StaffForm):
    use_required_attribute = False
    title = forms.ModelChoiceField(
        Title.objects.all(), label=_("Which title is it?"), widget=TypeAhead("find_titles")
    )
