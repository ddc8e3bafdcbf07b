"""The things that staff do in a day, each through the services that its view calls."""

from copy import copy
from datetime import date, timedelta

from hypothesis import strategies as st
from hypothesis.stateful import precondition, rule

from circulation.services import holds, loans
from library import outbox
from library.models import Letter
from serials.models import Issue, Item, Pattern, Period, StartingPoint, Unit
from serials.services import (
    binding,
    catching_up,
    check_in,
    claims,
    items,
    life_cycle,
    merging,
    opening,
    prediction,
    restart,
    retention,
    subscriptions,
    trips,
)
from serials.services.forecasts import PatternForecast
from serials.services.locks import changing
from tests.days_of_work.cover_rules import Covers
from tests.days_of_work.model import ids, span_of
from tests.days_of_work.workplace import Workplace, needs, one_of
from tests.factories import MONTHLY, patron, reloaded, vendor

READERS, VENDORS = ("P1", "P2"), ("NORD", "SUED")
PATTERNS = [
    MONTHLY,
    f"{MONTHLY} $y cm07/08 $y ce27/8",
    MONTHLY.replace("12", "6").replace(" m ", " b "),
]
LAST_DAY = date(2029, 6, 1)


class CheckIn(Workplace):
    @precondition(lambda self: self.library.today < LAST_DAY)
    @rule(days=one_of(30, 1, 7, 11, 75, 160))
    def time_passes(self, days):
        with self.step("time passes"):
            self.clock.shift(timedelta(days))

    @rule(by_hand=st.booleans())
    def open(self, by_hand):
        with self.step("open"):
            if by_hand and len(self.library.items) < 60:
                catching_up.open_all(self.pick(self.copies))
            else:
                until = self.library.today + timedelta(180)
                assert opening.open_until(until).problems == []

    @needs("items")
    @rule(routed=st.booleans())
    def check_in(self, routed):
        item = self.pick_item([each for each in self.library.items if not each.arrived_on])
        with self.step("check in"):
            check_in.receive(item) if routed else life_cycle.arrive(item, routed=False)

    @needs("loose")
    @rule()
    def undo(self):
        item = self.pick_item(self.library.loose)
        routing = [loan for loan in self.library.loans if loan.for_routing]
        with self.step("undo", [item, *(loan for loan in routing if loan.item_id == item.pk)]):
            check_in.take_back(item)

    @needs("items")
    @rule(state=one_of("missing", "damaged", "not_published", "withdrawn", "expected"))
    def mark(self, state):
        item = self.pick_item(self.library.items)
        with self.step("mark"):
            life_cycle.mark(item, Item.State(state))

    @needs("pieces")
    @rule()
    def duplicate(self):
        item = self.pick(self.library.pieces)
        issue = copy(item.issue)
        issue.pk, issue.predicted = None, False
        with self.step("duplicate"):
            items.add_items(issue, [item.subscription])

    @rule(
        year=one_of(2027, 2027, 2028),
        number=st.integers(1, 12),
        unit=one_of(Unit.MAIN, Unit.MAIN, Unit.SUPPLEMENT),
        with_month=st.booleans(),
    )
    def add(self, year, number, unit, with_month):
        values = {"a": str(year - 2022), "b": str(number), "i": str(year)}
        values |= {"j": f"{number:02}"} if with_month else {}
        day, copies = date(year, number, 20), [self.pick(self.copies)]
        issue = Issue(title=self.title, unit=unit, values=values, date=day, predicted=False)
        with self.step("add"):
            items.refuse_if_expected(issue, copies)
            items.add_items(issue, copies)

    @needs("main_run")
    @rule(steps=one_of([0, 1], [0, 1], [0, 1, 2], [0, 2]))
    def merge(self, steps):
        run = sorted({item.issue for item in self.library.main_run}, key=lambda each: each.place)
        start = self.pick_item([item for item in self.library.main_run if not item.arrived_on])
        following = [issue for issue in run if issue.place >= start.issue.place] or run
        first, *others = [following[n] for n in steps if n < len(following)]
        with self.step("merge"):
            merging.merge([first, *(each for each in others if _counts_on(first, each))])

    @needs("main_run")
    @rule(
        pattern=one_of(*PATTERNS),
        is_new=st.booleans(),
        day=one_of(5, 25),
        renumbered=one_of(False, False, True),
    )
    def restart(self, pattern, is_new, day, renumbered):
        """Start again from an issue: in another rhythm, on another day, or with a new volume."""
        issue = self.pick([item.issue for item in self.library.main_run])
        (volume, number), first = span_of(issue).first, issue.date.replace(day=day)
        if renumbered:
            volume, number = 10 + max(span_of(each.issue).last[0] for each in self.library.items), 1
        record = Pattern(title=self.title) if is_new else self.title.patterns.get(current=True)
        record.text = pattern
        text = f"$a {volume} $b {number} $i {first:%Y} $j {first:%m} $3 {first:%Y%m%d}"
        start = StartingPoint(pattern=record, text=text)
        with self.step("restart"), changing(self.title.pk):
            prediction.save_pattern(start)
            restart.replace_expected(PatternForecast(start), min(first, issue.date))


def _counts_on(first, later):
    """Nobody merges across a change of numbering, though December may come with January."""
    (volume, number), following = span_of(first).last, span_of(later).first
    is_new_year = (number, following) == (12, (volume + 1, 1))
    return is_new_year or (following[0] == volume and following[1] >= number)


class Shelving(Workplace):
    @needs("loose")
    @rule(most=one_of(2, 3, 12))
    def bind(self, most):
        first = self.pick_item(
            [item for item in self.library.in_house if item in self.library.pieces]
        )
        volume = binding.bindable(Item.objects.all()).filter(
            subscription=first.subscription_id, issue__volume=first.issue.volume
        )
        ticked = [first, *(item for item in self.library.loose if item != first)]
        with self.step("bind"):
            binding.make_volume([item for item in ticked if item in volume][:most])

    @needs("volumes")
    @rule()
    def unbind(self):
        volume = self.pick_item(self.library.volumes)
        with self.step("unbind"):
            binding.unbind(volume)

    @precondition(lambda self: any(period.keep_months for period in self.library.periods))
    @rule()
    def discard(self):
        with self.step("discard"):
            retention.withdraw(Item.objects.all())


class Lending(Workplace):
    @needs("loose")
    @rule(code=one_of(*READERS))
    def lend(self, code):
        item, reader = self.pick_item(self.library.in_house), patron(code)
        own = [hold for hold in self.library.waiting_holds if hold.patron_id == reader.pk]
        with self.step("lend", [hold for hold in own if hold.item_id == item.pk]):
            loans.lend(reloaded(item), reader)

    @needs("open_loans")
    @rule()
    def take_back(self):
        loan = self.pick(self.library.open_loans)
        with self.step("return", [loan]):
            loans.return_loan(reloaded(loan))

    @needs("items")
    @rule(code=one_of(*READERS), on_the_shelf=st.booleans())
    def hold(self, code, on_the_shelf):
        item = self.pick_item(self.library.loose if on_the_shelf else self.library.owed)
        with self.step("hold"):
            holds.place_hold(reloaded(item), patron(code))

    @needs("loose")
    @rule()
    def route(self):
        with_lists = [item for item in self.library.in_house if item.subscription == self.copies[1]]
        item = self.pick_item(with_lists)
        with self.step("route"):
            life_cycle.route(item)

    @needs("trips")
    @rule(goes_on=one_of(True, True, False))
    def return_from_routing(self, goes_on):
        trip = self.pick(self.library.trips)
        with self.step("return from routing", [trip.loan]):
            (trips.return_item if goes_on else trips.end_trip)(trip.item)


class Claiming(Workplace):
    @needs("owed")
    @rule(at_once=st.booleans())
    def claim(self, at_once):
        item = self.pick_item(self.library.late)
        with self.step("claim"):
            letter = claims.claim_item(item)
            if at_once:
                _send(letter)

    @needs("late")
    @rule(at_once=st.booleans())
    def claim_in_batch(self, at_once):
        due = self.library.due_for_claim(self.library.today)
        with self.step("claim in batch"):
            batch = claims.prepare(Item.objects.due_for_claim(self.library.today))
            assert {claim.item_id for claim in batch.claims} == ids(due)
            for letter in batch.letters if at_once else []:
                _send(letter)

    @needs("unsent_claims")
    @rule()
    def send_letter(self):
        letter = self.pick(self.library.unsent_claims).letter
        with self.step("send letter"):
            _send(letter)

    @needs("unsent_claims")
    @rule()
    def discard_letter(self):
        letter = self.pick(self.library.unsent_claims).letter
        with self.step("discard letter"):
            outbox.discard(letter)

    @needs("sent_claims")
    @rule(days=one_of(20, 90, 0, -3, None))
    def reply(self, days):
        claim = reloaded(self.pick(self.library.sent_claims))
        promised = None if days is None else self.library.today + timedelta(days)
        is_news = promised and promised != claim.new_expected_on
        claim.reply, claim.new_expected_on = "It is on its way.", promised
        with self.step("reply"):
            claims.record_reply(claim)
        if is_news:
            assert self.library.by_id[claim.item_id].expected_on == promised


def _send(letter):
    if outbox.take_out(letter, on_paper=True).state != Letter.State.DISCARDED:
        outbox.confirm(letter)


class Subscribing(Workplace):
    @rule(days=one_of(-100, -40, 0, 60, None))
    def end_or_extend(self, days):
        period = reloaded(self.pick(self.library.periods))
        is_last = period == self.library.periods_of(period.subscription_id)[-1]
        day = self.library.today + timedelta(400 if days is None else days)
        period.ends_on = None if days is None and is_last else max(day, period.starts_on)
        with self.step("end or extend"):
            subscriptions.save_period(period)

    @rule(days=one_of(-100, -40, 0, 60), code=one_of(*VENDORS), direct=one_of(False, False, True))
    def split_period(self, days, code, direct):
        subscription = self.pick(self.copies)
        period = Period.objects.filter(subscription=subscription).last()
        period.pk, period._state.adding = None, True
        period.starts_on, period.ends_on = self.library.today + timedelta(days), None
        period.vendor, period.patron, period.direct_delivery = vendor(code), patron(), direct
        with self.step("split period"):
            subscriptions.start_period(subscription, period)

    @needs("claims")
    @rule()
    def change_vendor(self):
        period = self.pick(self.library.periods)
        other = vendor(next(code for code in VENDORS if code != period.vendor.code))
        with self.step("change vendor"):
            subscriptions.edit_periods([reloaded(period)], {"vendor": other})

    @rule(
        values=st.fixed_dictionaries(
            {
                "first_claim_days": one_of(0, 10, 60),
                "second_claim_days": one_of(7, 0, 30),
                "third_claim_days": one_of(7, 0),
                "later_claim_days": one_of(7, 0),
                "claiming": one_of("Y", "Y", "N"),
                "keep_months": one_of(None, 2),
            }
        )
    )
    def change_terms(self, values):
        period = reloaded(self.pick(self.library.periods))
        with self.step("change terms"):
            subscriptions.edit_periods([period], values)


class DaysOfWork(CheckIn, Covers, Shelving, Lending, Claiming, Subscribing):
    pass
