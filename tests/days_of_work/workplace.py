"""The frame of the state machine: a title to work on, and the checks that follow each step."""

from collections import Counter
from contextlib import ExitStack, contextmanager
from datetime import date

import time_machine
from django.contrib.auth.models import User
from django.db import connection, transaction
from hypothesis import currently_in_test_context, event, note
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, precondition

from library.access import Staff
from library.errors import Refusal
from serials.services import life_cycle
from tests.days_of_work import invariants
from tests.days_of_work.model import Library, every_row
from tests.factories import MONTHLY, NOW, make_title, open_year, route, subscribe

FIRST_DAY = NOW.replace(month=7)
COPIES = [
    {"at": "MAIN"},
    {"at": "LAW", "first_claim_days": 40, "second_claim_days": 7, "later_claim_days": 7},
    {"at": "MAIN", "starts_on": date(2027, 4, 1)},
]


def one_of(*choices):
    return st.sampled_from(choices)


def needs(rows):
    return precondition(lambda self: getattr(self.library, rows))


def tell(text):
    (note if currently_in_test_context() else print)(text)


class Workplace(RuleBasedStateMachine):
    """A rule picks its rows from `self.library`, and calls the services inside `self.step`."""

    def __init__(self, browser, tally: Counter):
        super().__init__()
        self.browser, self.tally, self.cleanup = browser, tally, ExitStack()
        self.clock = self.cleanup.enter_context(time_machine.travel(FIRST_DAY, tick=False))
        self.cleanup.enter_context(transaction.atomic())
        self.cleanup.callback(transaction.set_rollback, True)
        self.late_on_the_pages, self.handled, self.repeated = None, [], set()
        self.staff = Staff(User.objects.get())

    def teardown(self):
        with self.cleanup:
            if not connection.needs_rollback:
                connection.check_constraints()

    @initialize(
        chance=st.randoms(use_true_random=True),
        copies=st.sampled_from([2, 3]),
        follows=st.booleans(),
    )
    def subscribe(self, chance, copies, follows):
        """Start in July, with about half of the first five issues checked in."""
        self.chance, self.title = chance, make_title(pattern=MONTHLY, follows_publisher=follows)
        self.copies = [subscribe(self.title, **fields) for fields in COPIES[:copies]]
        route(self.copies[1], "R1", "R2")
        route(self.copies[1], "R3", lends=False)
        for item in open_year():
            if item.issue_date.month <= 5 and chance.random() < 0.6:
                life_cycle.arrive(item, routed=False)
        self.library = Library(self.repeated)

    def pick(self, rows):
        row = self.chance.choice(rows)
        tell(f"  {type(row).__name__} {row.pk}: {row}, copy {getattr(row, 'subscription_id', '-')}")
        return row

    def pick_item(self, suitable):
        """Mostly pick a suitable item, and now and then any, as a clerk on a stale page might."""
        is_slip = self.chance.random() < 0.15
        rows = self.library.items if is_slip or not suitable else suitable
        # Faults lie where several steps meet on one item.
        again = [item for item in rows if item.pk in self.handled[-3:]]
        item = self.pick(again if again and self.chance.random() < 0.5 else rows)
        self.handled.append(item.pk)
        return item

    @contextmanager
    def step(self, name, undoes=()):
        """Let the services do or refuse one thing. `undoes` names the rows that it may end."""
        try:
            yield
        except Refusal as refusal:
            tell(f"  refused: {refusal}")
            self._count(name, "refused")
            assert every_row() == self.library.rows, f"{name} was refused, but changed something"
        else:
            before, self.library = self.library, Library(self.repeated)
            has_changed = (before.rows, before.today) != (self.library.rows, self.library.today)
            self._count(name, "done" if has_changed else "idle")
            self._check(invariants.Step(before, self.library, list(undoes)))

    def _count(self, name, outcome):
        if currently_in_test_context():
            event(f"{name}: {outcome}")
        self.tally[name, outcome] += 1

    def _check(self, step):
        for check in invariants.OF_A_STEP:
            check(step)
        for check in invariants.OF_THE_RECORDS:
            check(self.library)
        # Pages are slow, so they are read only when they should have changed.
        late = invariants.statuses_of_late(self.library), len(self.library.owed)
        if late != self.late_on_the_pages:
            self.late_on_the_pages = late
            for check in invariants.OF_THE_PAGES:
                check(self.library, self.browser)
