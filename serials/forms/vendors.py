from library.forms import RecordForm
from serials.models import Vendor


class VendorForm(RecordForm):
    rows = ["code name", "send_type email", "address", "phone account_number", "note", "active"]

    class Meta:
        model = Vendor
        fields = [
            "code",
            "name",
            "send_type",
            "email",
            "address",
            "phone",
            "account_number",
            "note",
            "active",
        ]
