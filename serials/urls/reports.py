from django.urls import path

from serials.views import renewals, reports
from serials.views.reports_catalogue import REPORTS

urlpatterns = [
    path("renewals/", renewals.renewals, name="renewals"),
    path("renewals/renew/", renewals.renew, name="renew_subscriptions"),
    path("renewals/cancel/", renewals.cancel, name="cancel_subscriptions"),
    *(path(each.path, reports.show, {"report": each}, name=each.url_name) for each in REPORTS),
]
