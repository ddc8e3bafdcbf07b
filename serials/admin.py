from django.contrib import admin

from serials.models import ItemDefaults, PatternTemplate, Vendor


@admin.register(Vendor)
class VendorAdmin(admin.ModelAdmin):
    list_display = ["code", "name", "send_type", "email", "active"]
    list_filter = ["send_type", "active"]
    search_fields = ["name", "search_text"]


@admin.register(ItemDefaults)
class ItemDefaultsAdmin(admin.ModelAdmin):
    list_display = ["sublibrary", "collection", "media_type", "barcode_counter"]
    list_select_related = ["sublibrary", "collection", "barcode_counter"]


@admin.register(PatternTemplate)
class PatternTemplateAdmin(admin.ModelAdmin):
    list_display = ["name", "text"]
