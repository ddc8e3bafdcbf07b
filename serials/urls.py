from django.urls import include, path

from serials.views import (
    check_in,
    desk,
    importing,
    patterns,
    prediction,
    schedules,
    subscriptions,
    suggestions,
    titles,
    vendors,
)

title_tabs = [
    path("", check_in.check_in_list, name="check_in"),
    path("details/", titles.edit_title, name="edit_title"),
    path("subscriptions/", subscriptions.subscriptions, name="subscriptions"),
    path("subscriptions/add/", subscriptions.add_subscription, name="add_subscription"),
    path("subscriptions/<int:period_id>/", subscriptions.edit_period, name="edit_period"),
    path("prediction/", prediction.prediction, name="prediction"),
    path("prediction/open/", prediction.open_items, name="open_items"),
    path("schedule/", schedules.edit_schedule, name="edit_schedule"),
    path("schedule/delete/", schedules.delete_schedule, name="delete_schedule"),
    path("schedule/convert/", schedules.convert_schedule, name="convert_schedule"),
    path("starts/<int:start_id>/delete/", patterns.delete_own_start, name="delete_own_start"),
    path("patterns/suggest/", suggestions.suggest_pattern, name="suggest_pattern"),
    path("patterns/add/", patterns.edit_pattern, name="add_pattern"),
    path("patterns/<int:pattern_id>/", patterns.edit_pattern, name="edit_pattern"),
    path("patterns/<int:pattern_id>/retire/", patterns.retire_pattern, name="retire_pattern"),
]

urlpatterns = [
    path("", desk.desk, name="desk"),
    path("check-in/", check_in.check_in, name="check_in_item"),
    path("check-in/undo/", check_in.undo_check_in, name="undo_check_in"),
    path("titles/", titles.titles, name="titles"),
    path("titles/without-pattern/", suggestions.worklist, name="pattern_worklist"),
    path(
        "titles/without-pattern/accept/", suggestions.accept_suggestions, name="accept_suggestions"
    ),
    path("titles/add/", titles.add_title, name="add_title"),
    path("titles/<int:title_id>/", include(title_tabs)),
    path("vendors/", vendors.vendors, name="vendors"),
    path("vendors/<int:vendor_id>/", vendors.vendors, name="edit_vendor"),
    path("import/", importing.upload, name="import"),
    path("find/titles/", titles.find_titles, name="find_titles"),
    path("find/vendors/", vendors.find_vendors, name="find_vendors"),
]
