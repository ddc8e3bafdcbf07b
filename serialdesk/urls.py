from django.contrib import admin
from django.urls import include, path
from django.utils.translation import gettext_lazy as _

admin.site.site_header = _("Serialdesk configuration")
admin.site.site_title = "Serialdesk"
admin.site.index_title = _("Configuration")

urlpatterns = [
    path("", include("library.urls")),
    path("", include("serials.urls")),
    path("circulation/", include("circulation.urls")),
    path("api/v1/", include("serials.api.urls")),
    path("admin/", admin.site.urls),
]
