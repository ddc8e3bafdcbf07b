"""These views add, edit, mark and delete one item, or all copies of an issue."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from library.access import StaffRequest
from library.models import Role
from library.web import id_in, ids_in, posted, url_with
from serials.forms.issues import IssueForm
from serials.forms.items import ItemForm, NewItemsForm
from serials.models import Issue, Item, Title
from serials.services import items as service
from serials.services import merging
from serials.services.check_in import receive_together
from serials.views.shared.item_editing import as_dated_for, save_copies
from serials.views.shared.item_list import render_list
from serials.views.shared.lookups import item_of
from serials.views.shared.receipts import announce_arrivals
from serials.views.shared.title_page import title_view


@title_view(Role.VIEWER, to_change=Role.CLERK)
def edit_item(request: StaffRequest, title: Title, item_id: int) -> HttpResponse:
    item = item_of(request, title, item_id)
    issue_form = IssueForm(posted(request), instance=as_dated_for(item))
    form = ItemForm(posted(request), instance=item, staff=request.staff)
    if saved := save_copies(request, [item], issue_form, form):
        return redirect(request.get_full_path() if saved == item else saved)
    merge = merging.revision_that_made(item.issue)
    return render_list(
        request, title, "check_in/item.html", item, form=form, issue_form=issue_form, merge=merge
    )


@title_view(Role.CLERK)
def add_items(request: StaffRequest, title: Title) -> HttpResponse:
    """Add an issue and its items, starting blank or from the items that are duplicated."""
    today = timezone.localdate()
    like = list(
        Item.objects.allowed(request.staff).filter(title=title, pk__in=ids_in(request.GET, "like"))
    )
    issue = like[0].issue if like else Issue(title=title, date=today, values={"i": str(today.year)})
    issue.pk, issue.predicted, issue.is_volume = None, False, False
    copies = [item.subscription_id for item in like] if like else title.subscriptions.all()[:1]
    issue_form = IssueForm(posted(request), instance=issue)
    form = NewItemsForm(
        posted(request), title_id=title.pk, staff=request.staff, initial={"subscriptions": copies}
    )
    if all([issue_form.is_valid(), form.is_valid()]):
        chosen = form.cleaned_data
        with form.saving():
            if not like or set(issue_form.levels) & set(issue_form.changed_data):
                service.refuse_if_expected(issue, chosen["subscriptions"])
            items = service.add_items(
                issue, chosen["subscriptions"], sublibrary=chosen["sublibrary"], by=request.user
            )

            if chosen["arrived"]:
                announce_arrivals(
                    request,
                    receive_together({item: item.barcode for item in items}, by=request.user),
                )
            else:
                messages.success(request, _("Added: %(item)s") % {"item": items[0]})
            return redirect(items[0])
    return render_list(request, title, "check_in/add.html", form=form, issue_form=issue_form)


@title_view(Role.CLERK)
@require_POST
def label_item(request: StaffRequest, title: Title) -> HttpResponse:
    item = item_of(request, title, id_in(request.POST, "item"))
    service.give_barcode(item, by=request.user)
    return redirect(url_with("labels", item=item.pk))
