from django.urls import include, path

from serials.urls import daily_work, holdings, reports, title_page

urlpatterns = [
    *daily_work.urlpatterns,
    *holdings.urlpatterns,
    *reports.urlpatterns,
    path("titles/<int:title_id>/", include(title_page)),
]
