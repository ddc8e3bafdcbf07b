from library.forms import RecordForm
from library.models import Patron


class PatronForm(RecordForm):
    rows = ["name", "code barcode", "borrower_status expires_on", "email location", "address"]
    constraint_fields = {"patron_barcode_unique": "barcode"}

    class Meta:
        model = Patron
        fields = [
            "name",
            "code",
            "barcode",
            "borrower_status",
            "expires_on",
            "email",
            "location",
            "address",
        ]
