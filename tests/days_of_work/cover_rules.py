"""What a clerk types from covers, and what a manager then does about the prediction."""

from datetime import timedelta

from hypothesis.stateful import rule

from serials.models import Pattern, Title
from serials.services import covers, following, revisions
from tests.days_of_work.model import span_of
from tests.days_of_work.workplace import Workplace, needs, one_of, tell

KINDS = ("expected", "redated", "double", "jump", "new volume", "supplement", "back issue")


def _cover(kind, last, day):
    """The cover that comes in the month of this day, after this volume and number."""
    volume, number = last
    later = day + timedelta(31)
    return {
        "expected": f"v.{volume} no.{number + 1} {day:%B %Y}",
        "redated": f"v.{volume} no.{number + 1} {later:%B %Y}",
        "double": f"v.{volume} no.{number + 1}/{number + 2}",
        "jump": f"v.{volume} no.{number + 2} {later:%B %Y}",
        "new volume": f"v.{volume + 1} no.1 {day:%B %Y}",
        "supplement": f"v.{volume} no.{number} Supplement",
        "back issue": f"v.3 no.{day.month} {day:%B} 2025",
    }[kind]


class Covers(Workplace):
    @needs("main_run")
    @rule(kind=one_of(*KINDS))
    def type_the_cover(self, kind):
        came = [item for item in self.library.main_run if item.arrived_on]
        latest = (came or self.library.main_run[:1])[-1].issue
        text = _cover(kind, span_of(latest).last, latest.date.replace(day=15) + timedelta(31))
        with self.step("type the cover"):
            self._receive(text, self.pick(self.copies).pk)

    @needs("loose")
    @rule(answer=one_of("extra", "replacement", "repeated", ""))
    def type_it_again(self, answer):
        came = [item for item in self.library.main_run if item.arrived_on]
        item = self.pick(came or self.library.loose)
        span = span_of(item.issue)
        with self.step("type it again"):
            self._receive("v.{} no.{}".format(*span.last), item.subscription_id, answer)

    def _receive(self, text, copy_id, answer=""):
        title, asked = Title.objects.get(), {"copy_id": copy_id, "duplicate": answer}
        tell(f"  {text!r} for copy {copy_id}")
        given = not following.follows(title.pk) and self._patterns()
        plan = covers.plan(title, text, self.staff, **asked)
        done = covers.receive(title, text, self.staff, **asked)
        assert not given or self._patterns() == given
        if plan.question:
            return
        assert done.item.subscription_id == copy_id
        if not plan.here:
            assert done.item.issue.description == plan.issue.description
        elif answer == "repeated":
            self.repeated.add(span_of(done.item.issue))

    def _patterns(self):
        return list(Pattern.objects.filter(current=True).values_list("pk", "text"))

    @rule()
    def switch_following(self):
        with self.step("switch following"):
            following.set_following([self.title.pk], not following.follows(self.title.pk))

    @needs("contradicted")
    @rule(corrects=one_of(True, True, False))
    def settle_the_doubt(self, corrects):
        with self.step("settle the doubt"):
            (following.correct if corrects else following.keep)(self.title)

    @needs("revisions")
    @rule()
    def undo_revision(self):
        revision = self.pick(self.library.revisions)
        with self.step("undo revision"):
            revisions.undo(revision)
