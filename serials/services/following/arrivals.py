"""What each arrival means for its title's prediction."""

from django.contrib.auth.models import User
from django.utils.translation import gettext as _

from library.errors import Refusal
from serials.models import Issue, Item, Revision, Title, Unit
from serials.services import catching_up, log, permissions, revisions
from serials.services import issues as issue_service
from serials.services.following import doubts
from serials.services.following.history import History, is_long_past
from serials.services.following.outlook import Outlook
from serials.services.following.replacing import replace_forecast
from serials.services.following.switch import follows
from serials.services.life_cycle import Receipt
from serials.services.locks import changing, require_lock

# The next issue may be lost, and the one after it must still find its item.
_ISSUES_KEPT_OPEN = 2


def after_arrival(receipt: Receipt, *, surprising: bool = False, by: User | None = None) -> None:
    """Follow the arrival, and add to its receipt. A piece that was foreseen costs no learning."""
    item, issue = receipt.item, receipt.item.issue
    require_lock(item.title_id)
    if (
        issue.unit != Unit.MAIN
        or item.extra_copy
        or receipt.found_again
        or not item.subscription_id
    ):
        return
    surprising, is_following = surprising or not issue.predicted, follows(item.title_id)
    if not (is_following or surprising):
        doubts.vindicate(issue)
        return
    history = History.of(Title.objects.defer("source_record").get(pk=item.title_id))
    if not history.issues or history.latest != issue or is_long_past(issue.designation):
        return
    if not is_following:
        with revisions.recording(item.title_id, history.issues[-2:][0].date) as revision:
            revision.arrival = item
            receipt.needs_correction = doubts.doubt_contradicted(Outlook.of(history))
        return
    with permissions.for_the_publisher():
        receipt.remarks += _closed(doubts.settle_lack_of_room(history, by=by))
        if surprising or history.beyond_their_volumes() or not _has_a_forecast(history.title):
            receipt.revision = _relearn(history, receipt.remarks, learned=True, arrival=item, by=by)
        catching_up.open_ahead(history.latest, _ISSUES_KEPT_OPEN, by=by)
        doubts.wait_for_silence(history)


def after_undoing(item: Item) -> None:
    """The arrival before is the latest again, so the wait for silence counts from there."""
    if follows(item.title_id) and (history := History.of(item.title)).issues:
        doubts.wait_for_silence(history)


def correct(title: Title, *, by: User | None = None) -> Receipt:
    """Do once, at a manager's word, what a title that follows does by itself."""
    with changing(title.pk):
        history = History.of(Title.objects.get(pk=title.pk))
        permissions.require_all(
            title.items.expected(),
            by,
            _("This would replace items of a sublibrary that you cannot work in."),
        )
        remarks: list[str] = []
        is_following = follows(title.pk)
        if not (
            history.issues and (revision := _relearn(history, remarks, is_following, None, by))
        ):
            raise Refusal(_("The arrivals show no better pattern. Use the pattern editor."))
        catching_up.open_ahead(history.latest, _ISSUES_KEPT_OPEN, by=by)
        if is_following:
            doubts.wait_for_silence(history)
    return Receipt(history.latest.items.all()[0], remarks, revision=revision)


def keep(title: Title, *, by: User | None = None) -> None:
    """Stand by the prediction, so that the claims that waited for a correction go out."""
    with changing(title.pk):
        doubted = title.items.contradicted()
        permissions.require_all(
            doubted, by, _("This would release claims of a sublibrary that you cannot work in.")
        )
        if doubted.update(doubt="", doubted_until=None):
            log.record("prediction.kept", title, by)


def _has_a_forecast(title: Title) -> bool:
    usable = title.patterns.filter(unit=Unit.MAIN, current=True, needs_attention=False)
    return usable.exists() or hasattr(title, "schedule")


def _relearn(
    history: History, remarks: list[str], learned: bool, arrival: Item | None, by: User | None
) -> Revision | None:
    outlook, title = Outlook.of(history), history.title
    candidate, had_one = outlook.candidate, _has_a_forecast(title)
    if not candidate:
        doubts.doubt_contradicted(outlook)
        return None
    if arrival and had_one and _changes_nothing(outlook):
        return None
    concerned = [*history.issues[-2:], *outlook.pending, *history.beyond_their_volumes()]
    doubted = title.items.contradicted().values_list("issue__date", flat=True)
    since = min([*(each.date for each in concerned), *doubted])
    with revisions.recording(title.pk, since) as revision:
        disproved = title.items.expected().filter(issue__in=history.beyond_their_volumes())
        if not arrival:
            disproved |= title.items.contradicted()
        never = list(disproved.exclude(issue__in=outlook.pending).select_related("issue"))
        done = replace_forecast(outlook, candidate, learned=learned, by=by)
        done.closed += doubts.close(never, by=by)
        coming = next(candidate.upcoming(title.language)).description
        revision.arrival = arrival
        revision.entry = log.record(
            "prediction.learned", title, by, pattern=candidate.text, next=coming
        )
    message = (
        _("The pattern was learned again: %(sentence)s Next is %(issue)s.")
        if had_one
        else _("A pattern was learned: %(sentence)s Next is %(issue)s.")
    )
    remarks.append(message % {"sentence": candidate.sentence, "issue": coming})
    if done.passed:
        remarks.append(_("Passed over, and still expected: %(issues)s.") % _named(done.passed))
    remarks += _closed(done.closed)
    return revision if revision.pk else None


def _changes_nothing(outlook: Outlook) -> bool:
    expected = [*outlook.passed.issues, *outlook.coming][: len(outlook.pending)]
    is_complete = list(outlook.fates.values()) == expected and not outlook.passed.lack_room
    is_ahead = any(map(outlook.is_ahead, outlook.pending))
    return is_complete and is_ahead and all(map(outlook.is_unchanged, outlook.pending))


def _closed(issues: list[Issue]) -> list[str]:
    return [_("Closed as never published: %(issues)s.") % _named(issues)] if issues else []


def _named(issues: list[Issue]) -> dict[str, str]:
    return {"issues": issue_service.listed(issues)}
