from typing import Any

from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from library.access import Staff
from library.forms import RecordForm, TypeAhead, field_names, offer
from serials.models import Period, Title, Vendor

_ROWS = [
    "sublibrary starts_on ends_on",
    (
        _("Ordering"),
        ["vendor delivery_type", "order_number vendor_order_number", "price currency", "cancelled"],
    ),
    (
        _("Claims"),
        ["claiming first_claim_days second_claim_days third_claim_days later_claim_days"],
    ),
    (
        _("Location"),
        [
            "collection item_status holdings",
            "call_number call_number_type",
            "second_call_number second_call_number_type",
            "temporary_location",
        ],
    ),
    (_("Arrival"), ["check_in_note note", "patron", "direct_delivery print_label"]),
    (_("Keeping"), ["keep_months", "binds"]),
    (_("Codes"), ["copy_id item_statistic remote_storage script_code discard_bind"]),
]


class PeriodForm(RecordForm):
    rows = _ROWS
    constraint_fields = {
        "period_ends_after_start": "ends_on",
        "claims_need_vendor": "vendor",
        "direct_delivery_needs_patron": "patron",
    }

    class Meta:
        model = Period
        fields = field_names(_ROWS)
        widgets = {"vendor": TypeAhead("find_vendors"), "patron": TypeAhead("find_patrons")}
        localized_fields = ["price"]
        help_texts = {"call_number": _("?CODE takes the next number from that counter.")}

    def __init__(self, *args: Any, title: Title, staff: Staff, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        offer(self, "sublibrary", staff.sublibraries)
        offer(
            self,
            "holdings",
            title.holdings_records.allowed(staff).select_related("sublibrary", "collection"),
        )
        offer(self, "vendor", Vendor.objects.filter(Q(active=True) | Q(pk=self.instance.vendor_id)))
