from django.contrib import admin
from django.urls import include, path
from django.utils.translation import gettext_lazy as _
from django.views.i18n import set_language

from library.access import requires
from library.models import Role
from serialdesk import views

admin.site.site_header = _("Serialdesk configuration")
admin.site.site_title = "Serialdesk"
admin.site.index_title = _("Configuration")

handler500 = views.server_error

urlpatterns = [
    path("health/", views.health, name="health"),
    path("", include("library.urls")),
    path("", include("serials.urls")),
    path("circulation/", include("circulation.urls")),
    path("api/v1/", include("serials.api.urls")),
    path("language/", requires(Role.VIEWER)(set_language), name="set_language"),
    path("admin/", admin.site.urls),
]
