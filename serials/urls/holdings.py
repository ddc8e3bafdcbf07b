from django.urls import path

from serials.views import holdings, public

urlpatterns = [
    path("gaps/", holdings.gaps, name="gaps"),
    path("titles/<int:title_id>/holdings/gaps/", holdings.title_gaps, name="title_gaps"),
    path("holdings/", public.search, name="public_holdings"),
    path("holdings/<int:title_id>/", public.title, name="public_title"),
]
