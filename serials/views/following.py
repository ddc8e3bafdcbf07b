"""Switching following on and off, correcting a contradicted pattern, and undoing a revision."""

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import HttpResponse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_POST

from library.access import StaffRequest, requires
from library.errors import Refusal
from library.models import Role
from library.web import ids_in, redirect_back
from serials.models import Title
from serials.services import following, revisions
from serials.views.shared.receipts import announce
from serials.views.shared.subscription_lists import ticked_periods
from serials.views.shared.title_page import title_view


@title_view(Role.MANAGER)
@require_POST
def switch_following(request: StaffRequest, title: Title) -> HttpResponse:
    on = "on" in request.POST
    following.set_following([title.pk], on, by=request.user)
    messages.success(
        request,
        _("From the next surprise on, the pattern follows the arrivals.")
        if on
        else _("The pattern no longer changes by itself."),
    )
    return redirect_back(request, title.get_absolute_url())


@requires(Role.MANAGER)
@require_POST
def follow_ticked(request: StaffRequest) -> HttpResponse:
    on = request.POST.get("follow") != "off"
    title_ids = {period.subscription.title_id for period in ticked_periods(request)}
    count = following.set_following(title_ids, on, by=request.user)
    message = (
        ngettext(
            "%(count)s more title follows its publisher.",
            "%(count)s more titles follow their publishers.",
            count,
        )
        if on
        else ngettext(
            "%(count)s title no longer follows its publisher.",
            "%(count)s titles no longer follow their publishers.",
            count,
        )
    )
    messages.success(request, message % {"count": count})
    return redirect_back(request, "subscription_list")


@title_view(Role.MANAGER)
@require_POST
def correct_pattern(request: StaffRequest, title: Title) -> HttpResponse:
    if "keep" in request.POST:
        following.keep(title, by=request.user)
        messages.success(request, _("The prediction stays, and its claims no longer wait."))
    else:
        if "follow" in request.POST:
            following.set_following([title.pk], True, by=request.user)
        receipt = following.correct(title, by=request.user)
        announce(request, _("Corrected: %(title)s") % {"title": title}, [receipt])
    return redirect_back(request, title.get_absolute_url())


@title_view(Role.CLERK)
@require_POST
def undo_revision(request: StaffRequest, title: Title) -> HttpResponse:
    """A clerk may undo what clerks do: a merge, and what a check-in taught the pattern."""
    entries = title.log.allowed(request.staff)
    chosen = title.revisions.filter(pk__in=ids_in(request.POST, "revision"), entry__in=entries)
    if not (found := list(chosen.select_related("entry"))):
        raise Refusal(_("This has been undone already."))
    if not request.staff.is_manager and not all(each.is_a_clerks for each in found):
        raise PermissionDenied(_("This needs the role “%(role)s”.") % {"role": Role.MANAGER.label})
    for revision in found:
        revisions.undo(revision, by=request.user)
    messages.success(request, _("Undone. The items are as they were."))
    return redirect_back(request, title.get_absolute_url())
