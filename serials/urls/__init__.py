from serials.urls import daily_work, holdings, reports

urlpatterns = [*daily_work.urlpatterns, *holdings.urlpatterns, *reports.urlpatterns]
