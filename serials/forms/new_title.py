"""This form takes all that a title's first check-in needs."""

from contextlib import suppress
from typing import Any

from django import forms
from django.utils.translation import get_language, gettext
from django.utils.translation import gettext_lazy as _

from library.access import Staff
from library.errors import Refusal
from library.forms import TypeAhead, offer
from library.models import Collection, ItemStatus, Patron, Sublibrary
from serials.forms.titles import TitleForm
from serials.languages import language_choices
from serials.models import Period, Title, Vendor
from serials.scans import LONGEST_SCAN, read_scan
from serials.services import covers
from serials.services.subscription_defaults import defaults_of

_PLACE = ("sublibrary", "collection", "call_number")
# These defaults hold without being shown. Dates, orders, prices and notes are a title's own.
_TERMS = (
    "item_status",
    "delivery_type",
    "claiming",
    "first_claim_days",
    "second_claim_days",
    "third_claim_days",
    "later_claim_days",
    "call_number_type",
    "print_label",
    "keep_months",
    "binds",
    "item_statistic",
)
_MOVES_ON = {"data-enter-moves-on": True}


def _in_order(rows: Any, keys: list[str]) -> list[Any]:
    found = rows.in_bulk([int(key) for key in keys if key.isdecimal() and len(key) < 19])
    return [found[int(key)] for key in dict.fromkeys(keys) if key.isdecimal() and int(key) in found]


class OrderedTypeAhead(TypeAhead):
    """This type-ahead holds several rows, in the order in which they were chosen."""

    def value_from_datadict(self, data: Any, files: Any, name: str) -> list[str]:
        return [key for key in data.getlist(name) if key]

    def get_context(self, name: str, value: Any, attrs: dict[str, Any] | None) -> dict[str, Any]:
        behaviour = super().get_context(name, None, attrs)["widget"]["attrs"]
        rows = _in_order(self.choices.queryset, value or [])
        select = forms.SelectMultiple(choices=[(row.pk, str(row)) for row in rows])
        return select.get_context(name, value, behaviour)


class NewTitleForm(TitleForm):
    issn = forms.CharField(label=_("ISSN"), required=False, max_length=LONGEST_SCAN)
    cover = forms.CharField(
        label=_("What the cover says"),
        max_length=LONGEST_SCAN,
        help_text=_("Such as v.5 no.3 March 2027."),
    )
    vendor = forms.ModelChoiceField(
        Vendor.objects.filter(active=True),
        label=_("Vendor"),
        required=False,
        widget=TypeAhead("find_vendors"),
        help_text=_("Without one, nothing is claimed."),
    )
    vendor_name = forms.CharField(label=_("Or a new vendor"), required=False, max_length=200)
    vendor_email = forms.EmailField(
        label=_("Its e-mail for claims"), required=False, max_length=254
    )
    sublibrary = forms.ModelChoiceField(
        Sublibrary.objects.none(), label=_("Sublibrary"), empty_label=None
    )
    collection = forms.ModelChoiceField(
        Collection.objects.all(), label=_("Collection"), required=False
    )
    call_number = forms.CharField(label=_("Call number"), required=False, max_length=200)
    readers = forms.ModelMultipleChoiceField(
        Patron.objects.all(),
        label=_("Readers"),
        required=False,
        widget=OrderedTypeAhead("find_patrons"),
        help_text=_("Each issue goes to them in this order. The first leads the list."),
    )
    # A catalogue's record says which words a title is not filed under, and codes the frequency.
    article = forms.CharField(required=False, strip=False, widget=forms.HiddenInput)
    frequency_code = forms.RegexField(r"^[a-z]\Z", required=False, widget=forms.HiddenInput)

    class Meta:
        model = Title
        fields = ["title", "issn", "language", "publisher", "frequency", "other_titles"]

    def __init__(self, *args: Any, staff: Staff, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self._defaults = defaults_of(staff)
        shown = {name: self._defaults.get(name) for name in ("vendor", *_PLACE)}
        self.initial.update(shown, language="")
        offer(self, "sublibrary", staff.sublibraries)
        # A catalogue may name a language that is not on the list.
        language = self.data.get("language", "")
        is_code = len(language) == 3 and language.isascii() and language.isalpha()
        self.fields["language"].choices = language_choices(language if is_code else "")  # type: ignore[attr-defined]
        for name in ("title", "issn"):
            self.fields[name].widget.attrs |= _MOVES_ON

    def clean_title(self) -> str:
        title: str = self.cleaned_data["title"]
        if any(map(read_scan, [title, title.split()[-1]])):
            raise forms.ValidationError(gettext("That is a code. Type the title in words."))
        return title

    def clean_issn(self) -> str:
        if (scan := read_scan(self.cleaned_data["issn"])) and scan.issn:
            self.cleaned_data["issn"] = scan.issn
        return super().clean_issn()

    def clean_cover(self) -> str:
        cover: str = self.cleaned_data["cover"]
        if read_scan(cover):
            raise forms.ValidationError(gettext("That is a code. Type the issue's number or date."))
        try:
            covers.understood(cover)
        except Refusal as refusal:
            raise forms.ValidationError(str(refusal)) from refusal
        return cover

    def clean_readers(self) -> list[Patron]:
        return _in_order(self.cleaned_data["readers"], self["readers"].data)

    def clean(self) -> dict[str, Any]:
        typed = super().clean()
        if typed.get("vendor") and typed.get("vendor_name"):
            self.add_error("vendor_name", gettext("Pick a vendor or name a new one, not both."))
        elif typed.get("vendor_email") and typed.get("vendor_name") == "":
            self.add_error("vendor_name", gettext("Give the new vendor's name."))
        if not ItemStatus.objects.exists():
            self.add_error(None, gettext("An administrator must add an item status first."))
        title, article = typed.get("title", ""), typed.get("article", "")
        if title.startswith(article) and title != article:
            self.instance.nonfiling_characters = len(article)
        self.instance.frequency_code = typed.get("frequency_code", "")
        return typed

    @property
    def has_errors_in_details(self) -> bool:
        return bool(self.errors.keys() & {"language", "publisher", "frequency", "other_titles"})

    def period(self) -> Period:
        period = Period(**{name: self.cleaned_data[name] for name in ("vendor", *_PLACE)})
        period.item_status = ItemStatus.objects.all()[0]
        terms = forms.fields_for_model(Period, _TERMS)
        for name in terms.keys() & self._defaults.keys():
            # A default may name a code that has since been deleted.
            with suppress(forms.ValidationError):
                setattr(period, name, terms[name].clean(self._defaults[name]))
        return period

    def new_vendor(self) -> Vendor | None:
        name, email = self.cleaned_data["vendor_name"], self.cleaned_data["vendor_email"]
        return Vendor(name=name, email=email, language=get_language()) if name else None
