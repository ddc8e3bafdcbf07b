"""Loads a row of items as the export writes it: the item, and its issue if that is new."""

from django.db.models import Q
from django.utils.translation import gettext as _

from library.models import LibrarySettings
from library.plain_text import squash
from serials.exchange.spreadsheets.columns import MERGED_SEPARATOR
from serials.exchange.spreadsheets.dates import DateOrder, read_date
from serials.models import Issue, Item, Pattern, Subscription, Title
from serials.models.claim_dates import usual_arrival
from serials.prediction import read_subfields
from serials.services import inheritance
from serials.services.importing.spreadsheets import titles
from serials.services.importing.spreadsheets.fields import checked, read_fields
from serials.services.importing.spreadsheets.loading import Loading


def load_item(loading: Loading) -> None:
    title = titles.known_title(loading)
    item = _given_item(loading, title, titles.named_copy(loading, title))
    given = _given_issue(loading, item)
    issue = _stored_issue(loading, given)
    if stored := _stored_item(loading, item, issue):
        loading.use(stored.issue)
        _count(loading, stored, created=False)
        return
    if item.barcode and Item.objects.filter(barcode_key=item.derive_barcode_key()).exists():
        raise loading.row.fault("item.barcode", _("Another item has this barcode."))
    item.bound_in = _volume(loading, item)
    item.issue = issue or _save_issue(loading, given)
    item.save()
    loading.use(item.issue)
    _count(loading, item, created=True)


def _volume(loading: Loading, item: Item) -> Item | None:
    """Find the item's bound volume by barcode, or else by description among its copy's volumes."""
    if not (name := loading.row.identifier("item.bound_in")):
        return None
    volumes = Item.objects.filter(title=item.title, issue__is_volume=True)
    found = volumes.exclude(barcode_key="").filter(barcode_key=squash(name)).first()
    alike = volumes.filter(barcode="", issue__description=name, subscription=item.subscription_id)
    if not (found := found or alike.first()):
        mend = _("The title has no such bound volume. Put the volume's row before its issues.")
        raise loading.row.fault("item.bound_in", mend)
    return found


def _count(loading: Loading, item: Item, *, created: bool) -> None:
    """Count an item, and mark it as used if a later row could be mistaken for it."""
    loading.count("items", created=created)
    if item.extra_copy or not item.subscription_id:
        loading.use(item)


def _given_item(loading: Loading, title: Title, subscription: Subscription | None) -> Item:
    row, values = loading.row, read_fields(loading, "item", Item, besides=("bound_in",))
    for name in ("issue_date", *(() if subscription else ("sublibrary", "item_status"))):
        if name not in values:
            raise row.fault(f"item.{name}", _("An item needs it."))
    item = Item(title=title)
    if subscription:
        period = subscription.period_on(values["issue_date"])
        vars(item).update(inheritance.details(period, LibrarySettings.current()))
        if "item.collection" in row.values:
            item.collection = None
        if "item.expected_on" not in row.values:
            item.expected_on = usual_arrival(values["issue_date"], period)
    if "arrived_on" in values:
        item.state = Item.State.ARRIVED
    for name, value in values.items():
        setattr(item, name, value)
    if item.is_expected and item.arrived_on:
        raise row.fault("item.arrived_on", _("An expected item cannot have an arrival date."))
    return item


def _given_issue(loading: Loading, item: Item) -> Issue:
    values = read_fields(loading, "issue", Issue, besides=("values", "pattern"))
    numbering = loading.row.read("issue.values", _numbering) or {}
    if not numbering and "description" not in values:
        raise loading.row.fault("issue.description", _("An item needs it."))
    return Issue(title=item.title, values=numbering, **{"date": item.issue_date} | values)


def _numbering(text: str) -> dict[str, str]:
    return dict(read_subfields(text))


def _stored_issue(loading: Loading, given: Issue) -> Issue | None:
    """Find the same issue. Its date may differ, unless an earlier row has stood for that one."""
    alike = given.title.issues.filter(
        unit=given.unit, description=given.description, merged_into=None
    )
    twins = [each for each in alike if each.values == given.values]
    on_the_day = [each for each in twins if each.date == given.date]
    return next(iter(on_the_day or [each for each in twins if not loading.is_used(each)]), None)


def _stored_item(loading: Loading, item: Item, issue: Issue | None) -> Item | None:
    marks = Q(pk__in=[])
    if squash(item.barcode):
        marks |= Q(barcode_key=squash(item.barcode))
    if item.aleph_sequence is not None:
        marks |= Q(aleph_sequence=item.aleph_sequence)
    if marked := Item.objects.filter(marks, title=item.title).first():
        return marked
    if not issue:
        return None
    alike = issue.items.filter(subscription=item.subscription_id, extra_copy=item.extra_copy)
    return next((each for each in alike.order_by("pk") if not loading.is_used(each)), None)


def _save_issue(loading: Loading, issue: Issue) -> Issue:
    if text := loading.row["issue.pattern"]:
        patterns = issue.title.patterns.filter(unit=issue.unit)
        issue.pattern = patterns.filter(text=text).order_by("-current").first()
        if not issue.pattern:
            loading.row.read("issue.pattern", read_subfields)
            issue.pattern = Pattern.objects.create(
                title=issue.title,
                unit=issue.unit,
                text=text,
                link=patterns.count() + 1,
                current=False,
            )
            loading.count("patterns", created=True)
    issue.save()
    for line in loading.row.lines("row.merged"):
        _save_merged(loading, line, issue)
    return issue


def _save_merged(loading: Loading, line: str, issue: Issue) -> None:
    """Save an issue that was merged into this one, so that it is not predicted again."""
    try:
        day, numbering, description = line.split(MERGED_SEPARATOR, 2)
        part = Issue(date=read_date(day, DateOrder()), values=_numbering(numbering))
    except ValueError as error:
        mend = _("Each line needs a date, numbering and a description, with | between them.")
        raise loading.row.fault("row.merged", mend) from error
    field = Issue._meta.get_field("description")
    part.description = checked(loading.row, "row.merged", field, description)
    part.title, part.unit, part.pattern = issue.title, issue.unit, issue.pattern
    part.merged_into = issue
    part.save()
