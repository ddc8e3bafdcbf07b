from django.utils.translation import gettext_lazy as _

from library.forms import RecordForm, field_names
from serials.models import Vendor

_ROWS = [
    "code name",
    "send_type email",
    "address",
    "phone account_number",
    "language claim_deadline_days",
    "note",
    "active",
    (
        _("EDIFACT, as agreed with the vendor"),
        [
            "edi_id edi_id_type",
            "edi_sender_id edi_sender_id_type",
            "edi_document_code edi_association_code",
            "edi_sends_status edi_sends_totals",
        ],
    ),
]


class VendorForm(RecordForm):
    rows = _ROWS

    class Meta:
        model = Vendor
        fields = field_names(_ROWS)
