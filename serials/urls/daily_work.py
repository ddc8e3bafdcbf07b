"""What spans titles."""

from django.urls import path

from serials.views import (
    binding,
    check_in,
    desk,
    following,
    importing,
    reader,
    routing,
    scanning,
    subscription_list,
    suggestions,
    titles,
    vendors,
    workbench,
)

urlpatterns = [
    path("binding/", binding.ready_to_bind, name="ready_to_bind"),
    path("discards/", binding.discard_list, name="discard_list"),
    path("labels/", check_in.labels, name="labels"),
    path("check-in/", check_in.check_in, name="check_in_item"),
    path("check-in/undo/", check_in.undo_check_in, name="undo_check_in"),
    path("", desk.desk, name="desk"),
    path("desk/<slug:name>/", desk.desk_list, name="desk_list"),
    path("import/", importing.upload, name="import"),
    path("import/<int:job_id>/", importing.import_job, name="import_job"),
    path("import/<int:job_id>/rejected/", importing.rejected_rows, name="rejected_rows"),
    path("import/templates/<slug:slug>/", importing.template, name="import_template"),
    path("export/<slug:form>/", importing.export, name="export"),
    path("r/<slug:token>/", reader.reader, name="reader"),
    path("routing/", routing.board, name="routing_board"),
    path("routing/start/", routing.route_items, name="route_items"),
    path("routing/return/", routing.return_item, name="return_from_routing"),
    path("routing/slips/", routing.slips, name="slips"),
    path("routing/remove-user/", routing.remove_user, name="remove_user"),
    path("scan/", scanning.scan, name="scan"),
    path("scan/cover/", scanning.preview_cover, name="preview_cover"),
    path("subscriptions/follow/", following.follow_ticked, name="follow_ticked"),
    path("subscriptions/", subscription_list.subscription_list, name="subscription_list"),
    path("subscriptions/edit/", subscription_list.bulk_edit, name="bulk_edit"),
    path("titles/without-pattern/", suggestions.worklist, name="pattern_worklist"),
    path(
        "titles/without-pattern/accept/", suggestions.accept_suggestions, name="accept_suggestions"
    ),
    path("titles/", titles.titles, name="titles"),
    path("titles/add/", titles.add_title, name="add_title"),
    path("find/titles/", titles.find_titles, name="find_titles"),
    path("vendors/", vendors.vendors, name="vendors"),
    path("vendors/<int:vendor_id>/", vendors.vendors, name="edit_vendor"),
    path("find/vendors/", vendors.find_vendors, name="find_vendors"),
    path("claims/", workbench.workbench, name="claims"),
    path("claims/report/", workbench.claim_report, name="claim_report"),
    path("claims/preview/", workbench.preview_claims, name="preview_claims"),
    path("claims/send/", workbench.send_claims, name="send_claims"),
]
