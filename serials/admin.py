from django.contrib import admin
from django.utils import timezone
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _

from library.admin_base import WatchedAdmin
from library.models import Letter
from serials.exchange.claims import ClaimLine
from serials.models import ItemDefaults, LetterFormat, PatternTemplate, Vendor
from serials.services.claim_letters import fill_in


@admin.register(Vendor)
class VendorAdmin(WatchedAdmin):
    list_display = ["code", "name", "send_type", "email", "active"]
    list_filter = ["send_type", "active"]
    search_fields = ["name", "search_text"]


@admin.register(ItemDefaults)
class ItemDefaultsAdmin(WatchedAdmin):
    list_display = ["sublibrary", "collection", "media_type", "barcode_counter"]
    list_select_related = ["sublibrary", "collection", "barcode_counter"]


@admin.register(PatternTemplate)
class PatternTemplateAdmin(WatchedAdmin):
    list_display = ["name", "text"]


@admin.register(LetterFormat)
class LetterFormatAdmin(WatchedAdmin):
    list_display = ["name", "language", "stage"]
    readonly_fields = ["preview"]

    @admin.display(description=_("Preview, as last saved"))
    def preview(self, wording: LetterFormat) -> str:
        if not wording.pk:
            return str(_("Choose “Save and continue editing” to see it."))
        letter, vendor = Letter(), Vendor(name="Example Agency", account_number="A-100")
        line = ClaimLine(
            "Example Review",
            "1234-5679",
            "v.1:no.2",
            timezone.localdate(),
            1,
            "PO-1",
            "V-1",
            wording.stage or 1,
            "Main",
        )
        fill_in(letter, wording, vendor, [line])
        return format_html("<strong>{}</strong><pre>{}</pre>", letter.subject, letter.text)
